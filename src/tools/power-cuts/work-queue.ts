import type { Experiment } from './experiment.ts';
import type { CutFailure, SweepOptions } from './types.ts';

export type Shard = NonNullable<SweepOptions['shard']>;

/** Some cuts have been tried. */
export interface Batch {
  readonly tried: number;
  readonly failures: CutFailure[];
}

/** Hands out a shard's cuts in ascending order. Threads that share `counter` never get the same one. */
export class WorkQueue {
  readonly total: number;

  constructor(
    private readonly experiment: Experiment,
    private readonly shard: Shard,
    readonly counter: Int32Array = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)),
  ) {
    // Shards take turns, since neighbouring cuts cost about the same.
    this.total = Math.floor((experiment.journal.cuts.length - shard.index) / shard.count) + 1;
  }

  /** Tries up to `size` more cuts. None are tried once all are taken. */
  async next(size: number): Promise<Batch> {
    const first = Atomics.add(this.counter, 0, size);
    const tried = Math.max(0, Math.min(size, this.total - first));
    const failures: CutFailure[] = [];
    for (let position = first; position < first + tried; position++) {
      const failure = await this.experiment.attempt(this.shard.index + position * this.shard.count);
      if (failure) failures.push(failure);
    }
    return { tried, failures };
  }
}
