import { decodeUtf8 } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { explainStuck, LibraryBoard, scriptJob } from '../../api/board.ts';
import type { Rig } from '../../api/rig.ts';
import { Stuck } from '../../api/test-port.ts';
import type { RunResult } from '../../api/types.ts';
import { DEFAULT_MAX_RESETS } from '../../board/life-cycle.ts';
import { onScreen } from '../screen-text.ts';
import { Journal, Oversized } from './journal.ts';
import { Replay } from './replay.ts';
import type { CutFailure, SweepOptions } from './types.ts';

const KEPT_OUTPUT = 2000;
const SHOWN_LINES = 8;

export interface Plan extends Pick<SweepOptions, 'run' | 'check' | 'checkBoot' | 'reorder' | 'seed'> {
  /** The file that `run` came from. */
  readonly origin?: string | undefined;
}

export interface Verdict {
  /** Undefined if the board survived. */
  readonly reason: string | undefined;
  readonly output: string;
}

/** One run with its journal, and the means to try any of its cuts. */
export class Experiment {
  private constructor(
    readonly journal: Journal,
    readonly replay: Replay,
    private readonly plan: Plan,
    /** Undefined when a function ran. */
    readonly uncut: RunResult | undefined,
  ) {}

  /** Runs the plan once, on a fork of `origin`. */
  static async record(origin: Rig, plan: Plan): Promise<Experiment> {
    const { run, reorder = false, seed = 1 } = plan;
    const board = origin.fork();
    const journal = new Journal(board.firmware, reorder, seed);
    let result: RunResult | undefined;
    try {
      await board.start();
      if (typeof run === 'function') await run(new LibraryBoard(board));
      else result = await board.run(scriptJob(run, plan.origin));
    } catch (thrown) {
      explainStuck(thrown instanceof Oversized ? thrown.error : thrown);
    }
    if (result?.status && journal.cuts.length === 0) {
      throw new BoardError(`the commands fail before they write anything${lastLines(result.output)}`);
    }
    return new Experiment(journal, new Replay(origin, journal, seed), plan, result);
  }

  /** A check that fails anyway would make every cut look fatal. */
  async requireSoundCheck(): Promise<void> {
    const { check } = this.plan;
    if (typeof check === 'string' && check.trim() === '') {
      throw new BoardError('the check has no commands, so it could never fail');
    }
    const { reason, output } = await this.judge(this.replay.completed());
    if (reason) throw new BoardError(`the check fails with no power cut at all: ${reason}${lastLines(output)}`);
  }

  /** Undefined if the board survives the cut. */
  async attempt(number: number): Promise<CutFailure | undefined> {
    const { reason, output } = await this.judge(this.replay.damaged(number));
    if (reason === undefined) return undefined;
    // A copy, since a slice would keep all of a long output alive.
    const end = Buffer.from(output.slice(-KEPT_OUTPUT)).toString();
    return { ...this.replay.describe(number), reason, output: onScreen(end) };
  }

  /** Powers a board up and checks it. */
  async judge(board: Rig): Promise<Verdict> {
    const { check } = this.plan;
    let output = '';
    board.port.listen((text) => {
      output += text;
    });
    let reason: string | undefined;
    try {
      if (typeof check === 'function') reason = await checkByFunction(board, check);
      else if (check === undefined) reason = bootFailure(await board.boot(DEFAULT_MAX_RESETS));
      else reason = await checkByCommands(board, check);
    } catch (thrown) {
      if (!(thrown instanceof Stuck)) throw thrown;
      reason = `the board is stuck: ${thrown.reason}`;
    } finally {
      board.firmware.storage.sync();
    }
    return { reason, output: decodeUtf8(output) };
  }
}

async function checkByFunction(board: Rig, check: (board: LibraryBoard) => unknown): Promise<string | undefined> {
  await board.start();
  try {
    return (await check(new LibraryBoard(board))) === false ? 'the check returned false' : undefined;
  } catch (thrown) {
    return (thrown instanceof Error && thrown.message) || `the check threw ${String(thrown)}`;
  }
}

async function checkByCommands(board: Rig, check: string): Promise<string | undefined> {
  const early = await board.start();
  if (early) return `preboot ended in a ${early.ending} before the check could run`;
  const { status, ending } = await board.run(scriptJob(check, '--check'));
  // Scripts give up by resetting, which has no status to fail with.
  if (ending === 'reset' || ending === 'poweroff') return `the check ended in a ${ending}`;
  return status === 0 ? undefined : `the check ended with status ${status}`;
}

function bootFailure({ ending }: RunResult): string | undefined {
  if (ending === 'handoff') return undefined;
  if (ending === 'reset') return `the board was still resetting after ${DEFAULT_MAX_RESETS} resets`;
  return ending === 'prompt' ? 'the boot ended at the prompt' : 'the board powered off';
}

/** The end of an output, indented, each line after a line break. */
export function lastLines(output: string, indent = '  | '): string {
  const lines = onScreen(output.slice(-KEPT_OUTPUT))
    .split('\n')
    .filter((line) => line.trim() !== '');
  return lines
    .slice(-SHOWN_LINES)
    .map((line) => `\n${indent}${line}`)
    .join('');
}
