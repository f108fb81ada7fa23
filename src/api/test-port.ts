import { StringDecoder } from 'node:string_decoder';
import { type ByteString, toBytes } from '../../lib/bytes.ts';
import { MiB } from '../../lib/numbers.ts';
import { InputQueue } from '../console/input-queue.ts';
import type { SerialPort } from '../console/serial-port.ts';

const DEFAULT_MAX_STEPS = 1_000_000;
const MAX_OUTPUT = 128 * MiB;

/** Thrown through the shell when a run would never end. It is no `BoardError`, so that no script can catch it. */
export class Stuck {
  constructor(readonly reason: string) {}
}

/** Tells when the board has nothing left to do but wait for a key. */
class WatchedInput extends InputQueue {
  onIdle: (() => void) | undefined;
  #watcher: (() => void) | undefined;

  override watch(listener: (() => void) | undefined): void {
    super.watch(listener);
    this.#watcher = listener;
    if (!listener || !this.onIdle) return;
    // A wait with a time limit is over at once on simulated time, so one that outlasts this turn has none.
    setImmediate(() => this.#watcher === listener && this.onIdle?.());
  }
}

/** The console of a board under test. It collects the output, and ends a run that goes on for too long. */
export class TestPort implements SerialPort {
  readonly input = new WatchedInput();
  readonly interactive = true;
  readonly echoes = false;
  readonly #listeners = new Set<(text: ByteString) => void>();
  #output: ByteString = '';
  #steps = 0;

  /** Steps, unlike seconds, give the same verdict on every machine. */
  constructor(readonly maxSteps = DEFAULT_MAX_STEPS) {}

  write(text: ByteString): void {
    if (this.#output.length > MAX_OUTPUT) throw new Stuck(`printed more than ${MAX_OUTPUT / MiB} MiB`);
    this.#output += text;
    for (const listener of this.#listeners) listener(text);
  }

  breathe(): undefined {
    if (++this.#steps > this.maxSteps) throw new Stuck(`still running after ${this.maxSteps} steps`);
  }

  /** Returns the function that removes the listener. */
  listen(listener: (text: ByteString) => void): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  /** The same for text: a character that is printed a byte at a time arrives whole. */
  listenToText(listener: (text: string) => void): () => void {
    const decoder = new StringDecoder();
    return this.listen((bytes) => {
      const text = decoder.write(toBytes(bytes));
      if (text !== '') listener(text);
    });
  }

  /** Resolves when the board has used `text` up and waits for more, which it may never do. */
  type(text: ByteString): Promise<undefined> {
    return new Promise((resolve) => {
      this.input.onIdle = () => resolve(undefined);
      this.input.push(text);
    });
  }

  /** What was printed since the last call. The next run gets a full count of steps. */
  take(): ByteString {
    const output = this.#output;
    this.#output = '';
    this.#steps = 0;
    return output;
  }
}
