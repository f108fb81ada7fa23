import { readFileSync } from 'node:fs';
import { decodeUtf8 } from '../../../lib/bytes.ts';
import { BoardError, onHost } from '../../../lib/errors.ts';
import { createRig } from '../../api/board.ts';
import type { CreateBoardOptions } from '../../api/options.ts';
import type { BoardOptions } from '../../board/options/index.ts';
import { scriptFromFile } from '../../boot/script-file.ts';
import { Experiment, lastLines, type Plan } from '../../tools/power-cuts/experiment.ts';
import { saveImages } from '../../tools/power-cuts/images.ts';
import { formatCut, formatFailures } from '../../tools/power-cuts/report.ts';
import { Sweep } from '../../tools/power-cuts/sweep.ts';
import type { SweepResult } from '../../tools/power-cuts/types.ts';
import type { Shard } from '../../tools/power-cuts/work-queue.ts';
import { EXIT, tell } from '../exit.ts';
import type { PowercutValues } from './powercut-flags.ts';

const TERMINAL_PROGRESS_MS = 100;
const LOG_PROGRESS_MS = 5000;

export async function runPowercut(values: PowercutValues, options: BoardOptions): Promise<number> {
  const { check, 'check-boot': checkBoot, reorder, cut, save } = values;
  if (check !== undefined && checkBoot) throw new BoardError('give --check or --check-boot, not both');
  if (save !== undefined && cut === undefined) throw new BoardError('--save needs --cut, to say which cut to save');
  if (check === undefined && !checkBoot && save === undefined) {
    throw new BoardError("say what must survive: --check 'commands' or --check-boot");
  }
  const board = { ...options, snapshot: true, maxSteps: values['max-steps'] };
  const plan = { ...commandsOf(values), check, checkBoot, reorder, seed: options.seed };
  const result = cut === undefined ? await sweepAll(values, board, plan) : await tryOne(values, board, plan, cut);
  if (values.json) await print(`${JSON.stringify(result, undefined, 2)}\n`);
  return result.failures.length > 0 ? EXIT.failure : EXIT.success;
}

async function sweepAll(values: PowercutValues, board: CreateBoardOptions, plan: Plan): Promise<SweepResult> {
  const shard = values.shard === undefined ? undefined : parseShard(values.shard);
  const sweep = await Sweep.prepare(board, {
    ...plan,
    shard,
    jobs: values.jobs,
    onProgress: values.json ? undefined : progress(),
  });
  const { uncut, journal } = sweep.experiment;
  if (uncut?.status) tell(`note: with no cut, the commands end with status ${uncut.status}${lastLines(uncut.output)}`);
  if (journal.cuts.length === 0) tell('note: the commands write nothing, so there is nowhere to cut the power');
  const result = await sweep.run();
  const { cuts, failures } = result;
  if (values.json) return result;
  const groups = formatFailures(failures, (cut) => `--cut ${cut} --save cut-${cut}`);
  await print(
    `${groups}${cuts} ${cuts === 1 ? 'cut' : 'cuts'}: ${cuts - failures.length} survived, ${failures.length} failed\n`,
  );
  return result;
}

async function tryOne(
  values: PowercutValues,
  board: CreateBoardOptions,
  plan: Plan,
  cut: number,
): Promise<SweepResult> {
  const experiment = await Experiment.record(createRig(board), plan);
  const { journal, replay } = experiment;
  if (cut < 1 || cut > journal.cuts.length)
    throw new BoardError(`there is no cut ${cut}: this run has ${journal.cuts.length}`);
  const checks = plan.check !== undefined || plan.checkBoot;
  if (checks) await experiment.requireSoundCheck();
  const saved = values.save === undefined ? [] : saveImages(replay.damaged(cut), journal, values.save);
  const failure = checks ? await experiment.attempt(cut) : undefined;
  if (!values.json) {
    await print(formatCut(replay.describe(cut)) + saved.map((path) => `  saved ${path}\n`).join(''));
    if (checks) {
      const { output, reason } = await experiment.judge(replay.damaged(cut));
      await print(`\n${output.trimEnd()}\n\n${reason ? `Failed: ${reason}` : 'Survived'}\n`);
    }
  }
  return { cuts: 1, failures: failure ? [failure] : [] };
}

function commandsOf({ command, script }: PowercutValues): Pick<Plan, 'run' | 'origin'> {
  if (command !== undefined && script === undefined) return { run: command };
  if (script === undefined || command !== undefined)
    throw new BoardError("say what to run: -c 'commands' or --script file");
  const bytes = onHost(`cannot read ${script}`, () => readFileSync(script));
  return { run: decodeUtf8(scriptFromFile(bytes, script)), origin: script };
}

function parseShard(text: string): Shard {
  const [index = 0, count = 0] = /^(\d{1,9})\/(\d{1,9})$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index < 1 || index > count)
    throw new BoardError(`--shard takes i/n with i from 1 to n, such as 2/4, not '${text}'`);
  return { index, count };
}

/** One line that is rewritten on a terminal, and a line now and then in a log. */
function progress(): (done: number, total: number) => void {
  const { stderr } = process;
  const start = performance.now();
  let last = start;
  return (done, total) => {
    const now = performance.now();
    if (done === total && stderr.isTTY) stderr.write('\r\x1b[K');
    if (done === total || now - last < (stderr.isTTY ? TERMINAL_PROGRESS_MS : LOG_PROGRESS_MS)) return;
    last = now;
    const line = `${done} of ${total} cuts, ${Math.ceil(((now - start) * (total - done)) / done / 1000)} s left`;
    stderr.write(stderr.isTTY ? `\r${line}\x1b[K` : `${line}\n`);
  };
}

/** Waits for a slow pipe, which would lose the end of a long report when the process exits. */
function print(text: string): Promise<void> {
  return new Promise((resolve) => process.stdout.write(text, () => resolve()));
}
