// What a test suite pays for a board, a fork and a power cut, once the code is warm.
import { createBoard, sweepPowerCuts } from 'sandboard';
import { median, table } from './measure.js';

async function millisecondsEach(count, work) {
  const start = performance.now();
  for (let done = 0; done < count; done++) await work();
  return (performance.now() - start) / count;
}

async function cutsPerSecond() {
  const start = performance.now();
  const run = 'setenv a 1; saveenv; '.repeat(30);
  const { cuts, failures } = await sweepPowerCuts({}, { run, check: 'test "x$a" = x -o "x$a" = x1', jobs: 1 });
  if (failures.length) throw new Error('a redundant environment did not survive');
  return cuts / ((performance.now() - start) / 1000);
}

export async function measureLibrary(_folder, { runs }) {
  const typical = async (measure) => {
    const results = [];
    for (let run = 0; run <= runs; run++) results.push(await measure());
    return median(results.slice(1));
  };
  const board = await createBoard();
  await board.run('setenv a 1; saveenv; mw.l 0 1 100000');
  const row = table('Library', 'sandboard');
  row('a new board', `${(await typical(() => millisecondsEach(500, createBoard))).toFixed(2)} ms`);
  row('a fork', `${(await typical(() => millisecondsEach(2000, () => board.fork()))).toFixed(3)} ms`);
  row('saveenv cuts, on one core', `${Math.round(await typical(cutsPerSecond))} /s`);
}
