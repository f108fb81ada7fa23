import { existsSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import type { CreateBoardOptions } from '../../api/options.ts';
import type { Plan } from './experiment.ts';
import type { Batch, Shard } from './work-queue.ts';

/** A thread makes its own journal from this. It is the same one, since a board repeats itself exactly. */
export interface Assignment {
  readonly board: CreateBoardOptions;
  readonly plan: Plan;
  readonly shard: Shard;
  readonly counter: Int32Array;
  /** How many cuts the journal must have. */
  readonly cuts: number;
  readonly batchSize: number;
}

/** The build puts it beside the bundle that this file is in. */
const WORKER = new URL('./worker.js', import.meta.url);

/** Worker threads that help with a sweep. */
export class Threads {
  readonly #workers: Worker[] = [];

  constructor(
    private readonly onBatch: (batch: Batch) => void,
    private readonly onError: (error: unknown) => void,
  ) {}

  /** Starts none for an assignment that holds functions, or when the package runs from its source. */
  start(count: number, assignment: Assignment): void {
    // A copy of an instance of a class would arrive without its methods.
    const { commands, spiChips, i2cChips } = assignment.board;
    if (commands?.length || spiChips?.length || i2cChips?.length || !existsSync(WORKER)) return;
    try {
      while (this.#workers.length < count) {
        const worker = new Worker(WORKER, { workerData: assignment, execArgv: [] });
        this.#workers.push(worker.on('message', this.onBatch).on('error', this.onError));
      }
    } catch (thrown) {
      if (!(thrown instanceof Error && thrown.name === 'DataCloneError')) throw thrown;
    }
  }

  async stop(): Promise<void> {
    await Promise.all(this.#workers.map((worker) => worker.terminate()));
  }
}
