// Power-cut sweeps, as docs/power-cuts.md describes them. journal.ts records the writes of one run and plans the cuts,
// tears.ts knows how each kind of write can be left unfinished, replay.ts makes the board that a cut leaves, and
// experiment.ts checks it. This file shares the cuts out among threads.
import { availableParallelism } from 'node:os';
// Real time only decides how the work is shared out. No board sees it, and no result depends on it.
import { performance as stopwatch } from 'node:perf_hooks';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { BoardError } from '../../../lib/errors.ts';
import { createRig, LibraryBoard } from '../../api/board.ts';
import type { CreateBoardOptions } from '../../api/options.ts';
import type { Board } from '../../api/types.ts';
import { BOOLEAN, exactly, FUNCTION, kind, optional, WHOLE } from '../../board/options/kinds.ts';
import { Experiment, type Plan } from './experiment.ts';
import { Threads } from './threads.ts';
import type { CutFailure, SweepOptions, SweepResult } from './types.ts';
import { type Batch, type Shard, WorkQueue } from './work-queue.ts';

const BATCH_MS = 20;
/** The first cuts are slow while the code warms up, so they say little about the rest. */
const WARM_UP_MS = 400;
/** What a thread takes to start and warm up, besides making its own journal. */
const THREAD_START_MS = 1000;

const COMMANDS_OR_FUNCTION = kind<SweepOptions['run']>('commands or a function', (value) =>
  ['string', 'function'].includes(typeof value),
);

const SWEEP_OPTIONS = exactly<SweepOptions>({
  run: COMMANDS_OR_FUNCTION,
  check: optional(COMMANDS_OR_FUNCTION),
  checkBoot: optional(BOOLEAN),
  reorder: optional(BOOLEAN),
  seed: optional(WHOLE),
  shard: optional(exactly<Shard>({ index: WHOLE, count: WHOLE })),
  jobs: optional(WHOLE),
  onProgress: optional(FUNCTION),
});

/**
 * Runs `options.run` once and journals every write. Then it cuts the power before each write and inside it, starts a
 * fresh board on what is left, and checks it. Neither `board` nor any host file changes.
 *
 * It rejects with a `BoardError` if the check fails with no cut at all.
 */
export async function sweepPowerCuts(board: Board | CreateBoardOptions, options: SweepOptions): Promise<SweepResult> {
  SWEEP_OPTIONS.check(options, 'options');
  return (await Sweep.prepare(board, options)).run();
}

export class Sweep {
  private constructor(
    readonly experiment: Experiment,
    private readonly options: SweepOptions & Plan,
    /** Undefined for a running board, which no other thread can have. */
    private readonly board: CreateBoardOptions | undefined,
    private readonly recordingMs: number,
  ) {}

  static async prepare(board: Board | CreateBoardOptions, options: SweepOptions & Plan): Promise<Sweep> {
    const { check, checkBoot, shard, jobs } = options;
    if ((check === undefined) === !checkBoot) throw new BoardError('give check or checkBoot, and only one of them');
    if (jobs === 0) throw new BoardError('jobs must be at least 1');
    if (shard && !(shard.index >= 1 && shard.index <= shard.count)) {
      throw new BoardError(`there is no shard ${shard.index} of ${shard.count}: they count from 1`);
    }
    const start = stopwatch.now();
    const boardOptions =
      board instanceof LibraryBoard ? undefined : { ...(board as CreateBoardOptions), snapshot: true };
    const origin = board instanceof LibraryBoard ? await LibraryBoard.forkRig(board) : createRig(boardOptions ?? {});
    const experiment = await Experiment.record(origin, options);
    await experiment.requireSoundCheck();
    return new Sweep(experiment, options, boardOptions, stopwatch.now() - start);
  }

  async run(): Promise<SweepResult> {
    const { shard = { index: 1, count: 1 }, onProgress } = this.options;
    const queue = new WorkQueue(this.experiment, shard);
    const failures: CutFailure[] = [];
    let done = 0;
    let finish = (): void => {};
    let abort = (_error: unknown): void => {};
    const finished = new Promise<void>((resolve, reject) => {
      finish = resolve;
      abort = reject;
    });
    const collect = (batch: Batch): void => {
      done += batch.tried;
      failures.push(...batch.failures);
      try {
        if (batch.tried > 0) onProgress?.(done, queue.total);
        if (done === queue.total) finish();
      } catch (thrown) {
        abort(thrown);
      }
    };
    const threads = new Threads(collect, abort);
    try {
      await Promise.all([finished, this.#work(queue, shard, threads, collect)]);
    } finally {
      Atomics.store(queue.counter, 0, queue.total);
      await threads.stop();
    }
    return { cuts: queue.total, failures: failures.sort((a, b) => a.cut - b.cut) };
  }

  /** This thread's share. It calls for help once it is clear that help would come in time. */
  async #work(queue: WorkQueue, shard: Shard, threads: Threads, collect: (batch: Batch) => void): Promise<void> {
    const { run, origin, check, checkBoot, reorder, seed, jobs = availableParallelism() } = this.options;
    const plan: Plan = { run, origin, check, checkBoot, reorder, seed };
    const start = stopwatch.now();
    let board = jobs > 1 ? this.board : undefined;
    let done = 0;
    let batchSize = 1;
    for (;;) {
      const batch = await queue.next(batchSize);
      collect(batch);
      if (batch.tried === 0) return;
      done += batch.tried;
      const elapsed = stopwatch.now() - start;
      batchSize = Math.ceil((BATCH_MS * done) / Math.max(elapsed, 1));
      const remainingMs = ((queue.total - done) * elapsed) / done;
      const worthwhile = Math.floor(remainingMs / (THREAD_START_MS + this.recordingMs)) - 1;
      if (board && elapsed >= WARM_UP_MS && worthwhile >= 1) {
        const cuts = this.experiment.journal.cuts.length;
        threads.start(Math.min(jobs - 1, worthwhile), { board, plan, shard, counter: queue.counter, cuts, batchSize });
        board = undefined;
      }
      await nextTurn();
    }
  }
}
