// The long run. Each target runs in a thread, so that a round that hangs or eats memory can be stopped.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { inputOf } from './mutate.ts';
import { accepts } from './target.ts';
import { samplesOf, TARGETS } from './targets.ts';

const ROUND_MS = 5000;
const MEMORY_MIB = 1024;
const FINDINGS = 'fuzz-findings';

async function work({ name, samples, folder, first, deadline }) {
  for (let round = first; Date.now() < deadline; round++) {
    parentPort.postMessage({ round });
    await accepts(TARGETS[name], inputOf(TARGETS[name], samples, round), folder).catch((thrown) =>
      parentPort.postMessage({ round, finding: String(thrown?.stack ?? thrown) }),
    );
    await new Promise(setImmediate);
  }
}

/** Resolves with the last round that began, when the time is up or the thread had to be stopped. */
function supervise(job, report) {
  const worker = new Worker(new URL(import.meta.url), {
    workerData: job,
    resourceLimits: { maxOldGenerationSizeMb: MEMORY_MIB },
  });
  let [round, began] = [job.first, Date.now()];
  const watch = setInterval(() => {
    const isLate = Date.now() - began > ROUND_MS;
    if (!isLate && process.memoryUsage.rss() < 2 * MEMORY_MIB * 2 ** 20) return;
    report(round, isLate ? `no end after ${ROUND_MS} ms` : 'too much memory');
    clearInterval(watch);
    worker.terminate();
  }, 100);
  worker.on('error', (error) => report(round, error.message));
  worker.on('message', (message) => {
    [round, began] = [message.round, Date.now()];
    if (message.finding) report(round, message.finding);
  });
  return new Promise((resolve) => worker.on('exit', () => resolve(clearInterval(watch) ?? round)));
}

async function fuzz(name, first, seconds) {
  const folder = mkdtempSync(join(tmpdir(), 'sandboard-fuzz-'));
  const samples = await samplesOf(TARGETS[name], folder);
  const deadline = Date.now() + seconds * 1000;
  const places = new Set();
  const report = (round, finding) => {
    process.exitCode = 1;
    const place =
      finding
        .match(/^ +at .*/gm)
        ?.slice(0, 4)
        .join() ?? round;
    if (places.has(place)) return;
    places.add(place);
    const file = join(FINDINGS, `${name.replace(/\W+/g, '-')}-${round}`);
    mkdirSync(FINDINGS, { recursive: true });
    writeFileSync(file, inputOf(TARGETS[name], samples, round));
    console.log(`${file}: ${finding}`);
  };
  let next = first;
  while (Date.now() < deadline) next = (await supervise({ name, samples, folder, first: next, deadline }, report)) + 1;
  rmSync(folder, { recursive: true });
  console.log(`${name}: ${next - first} rounds from ${first}, ${places.size} findings`);
}

if (isMainThread) {
  const options = {
    seconds: { type: 'string', default: '60' },
    first: { type: 'string', default: `${Date.now() % 1e9}` },
  };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const names = Object.keys(TARGETS).filter(
    (name) => positionals.length === 0 || positionals.some((part) => name.includes(part)),
  );
  if (names.length === 0) throw new Error(`no such target; there are: ${Object.keys(TARGETS).join(', ')}`);
  for (const name of names) await fuzz(name, Number(values.first), Number(values.seconds));
} else {
  await work(workerData);
}
