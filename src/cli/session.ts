import { readFileSync } from 'node:fs';
import { encodeUtf8 } from '../../lib/bytes.ts';
import { onHost } from '../../lib/errors.ts';
import { Events, NOTICE } from '../../lib/events.ts';
import { Assembly } from '../board/assembly.ts';
import type { BoardOptions } from '../board/options/index.ts';
import { startUp } from '../board/start-up.ts';
import { autoboot, runBoot, runPreboot } from '../boot/autoboot.ts';
import { scriptFromFile } from '../boot/script-file.ts';
import { RunEnded } from '../shell/ending.ts';
import type { Firmware } from '../shell/firmware.ts';
import type { Arguments } from './arguments.ts';
import { atExit, EXIT, tell } from './exit.ts';
import type { Attachment } from './flag-group.ts';
import { SESSION_FLAGS } from './flags/index.ts';
import { DEFAULT_MAX_RESETS, type RunValues } from './flags/run.ts';
import { HostClock } from './host-clock.ts';
import type { HostPort } from './host-port.ts';
import { StdioPort, type TerminalMode } from './stdio-port.ts';

type Settings = RunValues & { readonly write?: boolean };

/** What the flags ask the first life of the firmware to run. */
type Job = (firmware: Firmware) => Promise<number>;

/** Runs one board until it ends, and returns the exit status. */
export async function runSession(values: Arguments['values'], options: BoardOptions): Promise<number> {
  const run = values as Settings;
  const jobs = jobsOf(run);
  const port = await openPort(values);
  atExit(() => port.close());
  const say = (message: string): void => {
    port.flush();
    tell(message);
  };

  const events = new Events();
  events.on(NOTICE, say);
  const seeded = { ...options, seed: options.seed ?? Math.random() * 2 ** 32 };
  const board = Assembly.create(seeded, { port, events, clock: new HostClock(), folder: process.cwd() });
  const attachments: Attachment[] = [];
  for (const group of SESSION_FLAGS) {
    const attachment = (await group.attach?.(values, board, port)) ?? {};
    attachments.push(attachment);
    atExit(() => attachment.close?.());
  }
  atExit(() => board.firmware.storage.sync());
  if (run.verbose) {
    for (const { spec } of board.firmware.storage.list()) if (typeof spec.file === 'string') say(`using ${spec.file}`);
  }
  try {
    return await runLives(board, run, jobs, attachments, say);
  } finally {
    await port.drain?.();
  }
}

/** Restarts the firmware after each reset, if the flags ask for that. */
async function runLives(
  board: Assembly,
  run: Settings,
  jobs: Job[],
  attachments: readonly Attachment[],
  say: (message: string) => void,
): Promise<number> {
  const maxResets = run['max-resets'] ?? DEFAULT_MAX_RESETS;
  for (let resets = 0, first = true; ; resets++, first = false) {
    const life = { reachedPrompt: false };
    const outcome = await live(board.firmware, run, first ? jobs : undefined, life).catch(endingOnly);
    if (typeof outcome === 'number') return outcome;
    for (const attachment of attachments) attachment.ended?.(outcome);
    if (outcome.reason !== 'reset' || !run.reboot) return EXIT.success;
    if (life.reachedPrompt) resets = 0;
    if (maxResets > 0 && resets >= maxResets) {
      say(`boot loop: stopped after ${maxResets} resets; --max-resets changes the limit`);
      return EXIT.failure;
    }
    board.restart('reset');
  }
}

/** One life of the firmware. Only the first has `jobs`; after a reset it boots as a board would. */
async function live(firmware: Firmware, run: Settings, jobs: Job[] | undefined, life: { reachedPrompt: boolean }) {
  const batch = run.command !== undefined || run.script !== undefined || run.boot;
  await startUp(firmware, { quiet: run.quiet, stateKept: run.write });
  await runPreboot(firmware);
  let status: number = EXIT.success;
  if (jobs?.length) for (const job of jobs) status = await job(firmware);
  else if (run.boot) status = await runBoot(firmware);
  else await autoboot(firmware);
  if (batch && !run.interactive) return status & 0xff;
  life.reachedPrompt = true;
  await firmware.shell.interact();
  return EXIT.success;
}

function jobsOf({ command, script, boot }: RunValues): Job[] {
  const jobs: Job[] = [];
  if (command !== undefined) jobs.push(({ shell }) => shell.runScript(encodeUtf8(command), '-c'));
  if (script !== undefined) {
    const text = scriptFromFile(
      onHost(`cannot read ${script}`, () => readFileSync(script)),
      script,
    );
    jobs.push(({ shell }) => shell.runScript(text, script));
  }
  return boot ? [...jobs, runBoot] : jobs;
}

async function openPort(values: Arguments['values']): Promise<HostPort> {
  for (const group of SESSION_FLAGS) {
    const port = group.port?.(values);
    if (port) return port;
  }
  return new StdioPort((values.terminal ?? 'raw-with-sigs') as TerminalMode);
}

function endingOnly(thrown: unknown): RunEnded {
  if (thrown instanceof RunEnded) return thrown;
  throw thrown;
}
