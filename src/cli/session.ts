import { readFileSync } from 'node:fs';
import { encodeUtf8 } from '../../lib/bytes.ts';
import { onHost } from '../../lib/errors.ts';
import { Events, NOTICE } from '../../lib/events.ts';
import { Assembly } from '../board/assembly.ts';
import { DEFAULT_MAX_RESETS, type Job, LifeCycle, type Reboots } from '../board/life-cycle.ts';
import type { BoardOptions } from '../board/options/index.ts';
import { autoboot, runBoot } from '../boot/autoboot.ts';
import { scriptFromFile } from '../boot/script-file.ts';
import type { Firmware } from '../shell/firmware.ts';
import type { Arguments } from './arguments.ts';
import { atExit, EXIT, tell } from './exit.ts';
import type { Attachment, PreparedRun } from './flag-group.ts';
import { SESSION_FLAGS } from './flags/index.ts';
import type { RunValues } from './flags/run.ts';
import { HostClock } from './host-clock.ts';
import type { HostPort } from './host-port.ts';
import { StdioPort, type TerminalMode } from './stdio-port.ts';

/** Runs one board until it ends, and returns the exit status. */
export async function runSession(values: Arguments['values'], options: BoardOptions): Promise<number> {
  const run = values as RunValues & { readonly write?: boolean };
  const firstJob = firstJobOf(run);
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
  const attachments = await attachAll(values, { board, options, port });
  atExit(() => board.firmware.storage.sync());
  if (run.verbose) {
    for (const { spec } of board.firmware.storage.list()) {
      if (typeof spec.file === 'string') say(`using ${spec.file}`);
    }
  }

  const life = new LifeCycle(board, {
    quiet: run.quiet,
    stateKept: run.write,
    earlierStages: attachments.flatMap(({ earlierStage }) => earlierStage ?? []),
    onEnded(ending) {
      for (const attachment of attachments) attachment.ended?.(ending);
    },
  });
  const reboots = rebootsOf(run);
  try {
    const outcome = await life.run(firstJob ?? normalBoot, { prompt: !firstJob || run.interactive, reboots });
    if (typeof outcome === 'number') return outcome & 0xff;
    if (outcome.reason !== 'reset' || !reboots) return EXIT.success;
    say(`boot loop: stopped after ${reboots.limit} resets; --max-resets changes the limit`);
    return EXIT.failure;
  } finally {
    await port.drain?.();
  }
}

/** What -c, --script and -b ask for, in that order. It has the status of the last. Undefined without any of them. */
function firstJobOf({ command, script, boot }: RunValues): Job | undefined {
  const jobs: Job[] = [];
  if (command !== undefined) jobs.push(({ shell }) => shell.runScript(encodeUtf8(command), '-c'));
  if (script !== undefined) {
    const bytes = onHost(`cannot read ${script}`, () => readFileSync(script));
    const text = scriptFromFile(bytes, script);
    jobs.push(({ shell }) => shell.runScript(text, script));
  }
  if (boot) jobs.push(runBoot);
  if (jobs.length === 0) return undefined;
  return async (firmware) => {
    let status = 0;
    for (const job of jobs) status = await job(firmware);
    return status;
  };
}

/** As a board boots by itself: after its delay, unless a key stops it. */
async function normalBoot(firmware: Firmware): Promise<number> {
  await autoboot(firmware);
  return EXIT.success;
}

function rebootsOf({ reboot, boot, 'max-resets': maxResets = DEFAULT_MAX_RESETS }: RunValues): Reboots | undefined {
  if (!reboot) return undefined;
  // On the command line 0 means no limit. In the library it means that no reset is followed.
  const limit = maxResets === 0 ? Number.POSITIVE_INFINITY : maxResets;
  return { job: boot ? runBoot : normalBoot, limit };
}

async function attachAll(values: Arguments['values'], prepared: PreparedRun): Promise<Attachment[]> {
  const attachments: Attachment[] = [];
  for (const group of SESSION_FLAGS) {
    const attachment = (await group.attach?.(values, prepared)) ?? {};
    attachments.push(attachment);
    atExit(() => attachment.close?.());
  }
  return attachments;
}

async function openPort(values: Arguments['values']): Promise<HostPort> {
  for (const group of SESSION_FLAGS) {
    const port = group.port?.(values);
    if (port) return port;
  }
  return new StdioPort((values.terminal ?? 'raw-with-sigs') as TerminalMode);
}
