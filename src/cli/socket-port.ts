import type { Socket } from 'node:net';
import { type ByteString, toByteString } from '../../lib/bytes.ts';
import { KiB, MiB } from '../../lib/numbers.ts';
import { InputQueue } from '../console/input-queue.ts';
import type { Endpoint } from './endpoint.ts';
import { createBreather, type HostPort } from './host-port.ts';
import { drained, listen } from './listener.ts';

/** pyserial, and so labgrid, throws away what arrives while it opens a port. */
const SETTLE_MS = 300;
const IDLE_CHECK_MS = 50;
const FLUSH_BYTES = 16 * KiB;
/** Of output that no client is there to take, the newest is kept. */
const MAX_BACKLOG = MiB;
/** A client is not read further ahead of the board than this. */
const MAX_TYPE_AHEAD = MiB;

/** The console on a TCP socket. Like a serial cable it can be pulled and plugged in again; the board runs on. */
export class SocketPort implements HostPort {
  readonly input = new InputQueue(() => this.#ranDry());
  readonly interactive = true;
  readonly echoes = false;
  readonly #breather = createBreather();
  #client: Socket | undefined;
  #unsent: ByteString = '';
  #typedAhead = 0;
  #dryReads = 0;

  constructor(private readonly endpoint: Endpoint) {}

  /** Listens, and resolves when the first client is ready. A connection that only tests the port does not count. */
  awaitClient(): Promise<void> {
    return new Promise((resolve, reject) => {
      const refusal = 'The console is in use by another client.\r\n';
      const serve = (client: Socket): void => this.#serve(client, resolve);
      listen(this.endpoint, { name: 'the console', refusal, serve }).catch(reject);
    });
  }

  write(text: ByteString): void {
    if (this.#unsent === '') setImmediate(() => this.flush());
    this.#unsent += text.replaceAll('\n', '\r\n');
    if (this.#unsent.length >= FLUSH_BYTES) this.flush();
    if (this.#unsent.length > 2 * MAX_BACKLOG) this.#unsent = this.#unsent.slice(-MAX_BACKLOG);
  }

  flush(): void {
    if (this.#unsent === '' || !this.#client?.writable) return;
    this.#client.write(this.#unsent, 'latin1');
    this.#unsent = '';
  }

  /** A client that reads slowly holds the board up, as flow control would. */
  breathe(): Promise<void> | undefined {
    return this.#client?.writableNeedDrain ? this.drain() : this.#breather();
  }

  async drain(): Promise<void> {
    this.flush();
    if (this.#client) await drained(this.#client);
  }

  close(): void {
    this.flush();
  }

  #serve(client: Socket, onReady: () => void): void {
    const plugIn = (): void => {
      clearTimeout(settling);
      this.#client = client;
      this.flush();
      onReady();
    };
    const settling = setTimeout(plugIn, SETTLE_MS);
    client.once('data', plugIn);
    client.on('data', (bytes: Buffer) => {
      this.#typedAhead += bytes.length;
      if (this.#typedAhead > MAX_TYPE_AHEAD) client.pause();
      this.input.push(toByteString(bytes));
    });
    client.on('end', () => {
      clearTimeout(settling);
      this.#hangUpWhenIdle(client);
    });
    client.on('close', () => {
      clearTimeout(settling);
      this.#client = undefined;
    });
  }

  /** A client that has stopped sending, as in `echo version | socat`, still gets the answers to what it sent. */
  #hangUpWhenIdle(client: Socket): void {
    if (client === this.#client && !this.#boardWaitsForInput()) {
      setTimeout(() => this.#hangUpWhenIdle(client), IDLE_CHECK_MS);
      return;
    }
    this.flush();
    client.end();
  }

  /** A reader that waits looks again whenever anything arrives, even nothing. */
  #boardWaitsForInput(): boolean {
    const before = this.#dryReads;
    this.input.push('');
    return this.#dryReads > before;
  }

  #ranDry(): void {
    this.#dryReads++;
    this.#typedAhead = 0;
    this.#client?.resume();
  }
}
