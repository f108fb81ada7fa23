import { parentPort, workerData } from 'node:worker_threads';
import { createRig } from '../../api/board.ts';
import { Experiment } from './experiment.ts';
import type { Assignment } from './threads.ts';
import { WorkQueue } from './work-queue.ts';

const { board, plan, shard, counter, cuts, batchSize } = workerData as Assignment;
const experiment = await Experiment.record(createRig(board), plan);
// If a file has changed meanwhile, this thread's cuts are not those of the sweep, and it leaves them to the others.
if (experiment.journal.cuts.length === cuts) {
  const queue = new WorkQueue(experiment, shard, counter);
  for (let batch = await queue.next(batchSize); batch.tried > 0; batch = await queue.next(batchSize)) {
    parentPort?.postMessage(batch);
  }
}
