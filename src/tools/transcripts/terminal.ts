import { SimulatedClock } from '../../../drivers/clock.ts';
import { decodeUtf8, encodeUtf8 } from '../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import type { Storage } from '../../../state/storage.ts';
import type { Store } from '../../../state/store.ts';
import { Stuck, TestPort } from '../../api/test-port.ts';
import { Assembly } from '../../board/assembly.ts';
import { LifeCycle } from '../../board/life-cycle.ts';
import type { BoardOptions } from '../../board/options/index.ts';
import { autoboot } from '../../boot/autoboot.ts';
import { RunEnded } from '../../shell/ending.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { onScreen } from '../screen-text.ts';
import { usedChunks } from '../stores.ts';

const PROMPT = /=> $|(?<=^|\n)> $/;

export interface Reply {
  readonly output: string;
  /** `asking`: a command waits for input. `stuck`: the board would have run for ever. */
  readonly state: 'prompt' | 'asking' | 'exited' | 'stuck';
}

export interface TerminalOptions {
  /** Asked at each start, since a case may have changed the board's files. */
  board(): BoardOptions;
  readonly folder: string;
  readonly maxSteps?: number | undefined;
  /** Called for each board, before its firmware starts. */
  observe?(board: Assembly): void;
}

/** A board with someone at its console, who stops the autoboot and then types a line at a time. */
export class Terminal {
  readonly #clock = new SimulatedClock();
  #running: { readonly port: TestPort; readonly ended: Promise<RunEnded | Stuck> } | undefined;
  #storage: Storage | undefined;

  constructor(private readonly options: TerminalOptions) {}

  /** Starts the board first if it is off. The line's echo is not part of the reply. */
  async type(line: string): Promise<Reply> {
    if (!this.#running) {
      const start = await this.#start();
      if (start.state !== 'prompt') return start;
    }
    const { output, state } = await this.#settle(`${line}\n`);
    return { output: output.slice(output.indexOf('\n') + 1), state };
  }

  switchOff(): void {
    this.#running = undefined;
    this.#storage?.sync();
  }

  #start(): Promise<Reply> {
    const { folder, maxSteps, observe } = this.options;
    const port = new TestPort(maxSteps);
    const board = Assembly.create(this.options.board(), { port, folder, clock: this.#clock });
    const { firmware } = board;
    if (this.#storage) carryOver(this.#storage, firmware.storage);
    this.#storage = firmware.storage;
    observe?.(board);
    const ended = Promise.resolve().then(() => live(board, port));
    this.#running = { port, ended };
    return this.#settle('');
  }

  async #settle(typed: string): Promise<Reply> {
    if (!this.#running) throw new Error('the board is off');
    const { port, ended } = this.#running;
    const ending = await Promise.race([port.type(encodeUtf8(typed)), ended]);
    const output = onScreen(decodeUtf8(port.take()));
    if (!ending) return { output: output.replace(PROMPT, ''), state: PROMPT.test(output) ? 'prompt' : 'asking' };
    this.switchOff();
    if (ending instanceof RunEnded) return { output: `${output}[board exited]\n`, state: 'exited' };
    const start = output.slice(0, 2000).split('\n').slice(0, 10).join('\n').trimEnd();
    return { output: `${start}\n[no prompt: ${ending.reason}]\n`, state: 'stuck' };
  }
}

async function live(board: Assembly, port: TestPort): Promise<RunEnded | Stuck> {
  try {
    const outcome = await new LifeCycle(board).run((firmware) => stopAutoboot(firmware, port), { prompt: true });
    return outcome instanceof RunEnded ? outcome : new RunEnded('poweroff');
  } catch (thrown) {
    if (thrown instanceof Stuck) return thrown;
    throw thrown;
  }
}

/** Presses a key if the board offers to stop. One that does not ask boots. */
async function stopAutoboot(firmware: Firmware, port: TestPort): Promise<number> {
  const stopListening = port.listen((text) => {
    if (!text.includes('stop autoboot')) return;
    stopListening();
    port.input.push(' ');
  });
  await autoboot(firmware);
  stopListening();
  return 0;
}

/** Chips that have no file keep their contents through a restart, as hardware does. */
function carryOver(from: Storage, to: Storage): void {
  for (const old of from.list()) {
    if (typeof old.spec.file === 'string' && !from.snapshot) continue;
    const store = attempt(() => to.open(old.spec));
    if (store instanceof BoardError) continue;
    copyContents(old, store);
  }
}

function copyContents(from: Store, to: Store): void {
  const { file, size, blank } = from.spec;
  if (size === undefined) {
    // It is as long as its file, which the board may have changed. Its last byte restores the length.
    to.replace(new Uint8Array(), 'bookkeeping');
    if (from.size > 0) to.write(from.size - 1, Uint8Array.of(blank), 'bookkeeping');
  } else if (file !== undefined) {
    to.erase(0, size, 'bookkeeping');
  }
  for (const { offset, bytes } of usedChunks(from, blank)) to.write(offset, bytes, 'bookkeeping');
}
