import { constants } from 'node:os';
import { BoardError } from '../../lib/errors.ts';
import { STDERR, writeAll } from './standard-streams.ts';

export const EXIT = { success: 0, failure: 1, usage: 2, bug: 70 } as const;

const cleanUps: (() => void)[] = [];

/** Registers work for every kind of exit, a signal too. The last one registered runs first. */
export function atExit(cleanUp: () => void): void {
  cleanUps.push(cleanUp);
}

/** One line on standard error, in the command's name. */
export function tell(message: string): void {
  try {
    writeAll(STDERR, Buffer.from(`sandbox: ${message}\n`));
  } catch {
    // There is nowhere left to say it.
  }
}

/** Ends the process with a status, or for something thrown. */
export function exit(outcome: unknown): never {
  const failures = typeof outcome === 'number' ? [] : [outcome];
  for (const cleanUp of cleanUps.splice(0).reverse()) {
    try {
      cleanUp();
    } catch (thrown) {
      failures.push(thrown);
    }
  }
  const [status = Number(outcome)] = failures.map(report);
  process.exit(status);
}

function report(thrown: unknown): number {
  if (thrown instanceof BoardError) {
    tell(thrown.message);
    return EXIT.usage;
  }
  const { syscall, code, message } = (thrown ?? {}) as NodeJS.ErrnoException;
  // Every other write goes through `onHost`, so this one was to standard output or error.
  if (syscall === 'write') {
    if (code === 'EPIPE' || code === 'EIO') return 128 + constants.signals.SIGPIPE;
    return report(new BoardError(`cannot write the output: ${message}`));
  }
  const detail = process.env.SANDBOX_DEBUG && thrown instanceof Error ? thrown.stack : String(thrown);
  tell(`internal error: ${detail} (please report it; SANDBOX_DEBUG=1 shows where)`);
  return EXIT.bug;
}

/** Routes signals, closed pipes and stray errors through `exit`. */
export function guardProcess(): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const) {
    process.on(signal, () => exit(128 + constants.signals[signal]));
  }
  process.on('uncaughtException', exit);
}
