// The library: a board that a test drives from its own program. types.ts and access/types.ts are the public
// interfaces, and src/index.ts lists what is exported. This file makes a board and takes its calls in turn; rig.ts runs
// them on the board's life cycle, and access/ reaches into its hardware.
import { resolve } from 'node:path';
import { encodeUtf8 } from '../../lib/bytes.ts';
import { BoardError } from '../../lib/errors.ts';
import { DEFAULT_MAX_RESETS, type Job } from '../board/life-cycle.ts';
import { Access } from './access/access.ts';
import { requireWhole } from './access/checks.ts';
import { EVENTS } from './events.ts';
import type { CreateBoardOptions } from './options.ts';
import { checkBoardOptions } from './options.ts';
import { Rig } from './rig.ts';
import { KeySession } from './session.ts';
import { Stuck } from './test-port.ts';
import type { Board, BoardEvents, BootRunOptions, RunOptions, RunResult, Session } from './types.ts';

/**
 * Makes a board and starts it, up to its prompt. Its time is simulated, its randomness is seeded, and it touches no
 * host file unless `options` name one. A bad option rejects with a `BoardError`.
 */
export async function createBoard(options: CreateBoardOptions = {}): Promise<Board> {
  const rig = createRig(options);
  await rig.start().catch(explainStuck);
  return new LibraryBoard(rig);
}

/** For options from a user's program. Relative paths start from the current folder. */
export function createRig(options: CreateBoardOptions): Rig {
  checkBoardOptions(options);
  return Rig.create(options, resolve());
}

export function scriptJob(script: string, origin = '-c'): Job {
  if (typeof script !== 'string') throw new BoardError('the commands must be a string');
  return ({ shell }) => shell.runScript(encodeUtf8(script), origin);
}

export function explainStuck(thrown: unknown): never {
  if (!(thrown instanceof Stuck)) throw thrown;
  throw new BoardError(`the board is stuck: ${thrown.reason}`, 'ETIMEDOUT');
}

export class LibraryBoard extends Access implements Board {
  readonly #rig: Rig;
  #queue: Promise<unknown> = Promise.resolve();
  #session: Session | undefined;

  constructor(rig: Rig) {
    super(() => rig.firmware);
    this.#rig = rig;
  }

  /** The bench under a twin of `board`, for a sweep. */
  static forkRig(board: LibraryBoard): Promise<Rig> {
    return board.#inTurn(async () => board.#rig.fork());
  }

  get banner(): string {
    return this.#rig.banner;
  }

  run(script: string, { input = '' }: RunOptions = {}): Promise<RunResult> {
    return this.#inTurn(() => this.#afterReset(this.#rig.run(scriptJob(script), encodeUtf8(input))));
  }

  boot({ input = '', reboot = false, maxResets = DEFAULT_MAX_RESETS }: BootRunOptions = {}): Promise<RunResult> {
    return this.#inTurn(() => {
      requireWhole({ maxResets });
      return this.#afterReset(this.#rig.boot(reboot ? maxResets : 0, encodeUtf8(input)));
    });
  }

  open(script: string): Promise<Session> {
    return this.#inTurn(async () => {
      const job = scriptJob(script);
      const session = new KeySession(this.#rig, () => this.#afterReset(this.#rig.run(job)).catch(explainStuck));
      this.#session = session;
      await session.press();
      return session;
    });
  }

  async fork(): Promise<Board> {
    return new LibraryBoard(await LibraryBoard.forkRig(this));
  }

  powerCycle(): Promise<void> {
    return this.#inTurn(async () => {
      this.#rig.switchOff();
      await this.#rig.start();
    });
  }

  on<Name extends keyof BoardEvents>(name: Name, listener: (event: BoardEvents[Name]) => void): () => void {
    if (Object.hasOwn(EVENTS, name)) return EVENTS[name](this.#rig, listener);
    throw new BoardError(`there is no event called '${name}': use one of ${Object.keys(EVENTS).join(', ')}`);
  }

  async #afterReset(run: Promise<RunResult>): Promise<RunResult> {
    const result = await run;
    if (result.ending === 'reset') await this.#rig.start();
    return result;
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const turn = this.#queue.then(async () => {
      // The session's owner hears of its failure.
      if (this.#session) await this.#session.close().catch(() => {});
      this.#session = undefined;
      return work().catch(explainStuck);
    });
    this.#queue = turn.catch(() => {});
    return turn;
  }
}
