import { attempt, BoardError, type ErrorCode } from '../../../lib/errors.ts';
import { WARNING } from '../../../lib/events.ts';
import type { Firmware } from '../../shell/command.ts';

/** The failures that U-Boot reports too. Scripts match its words, so the cause becomes a warning. */
const U_BOOT_WORDS: Readonly<Partial<Record<ErrorCode, string>>> = {
  ENOENT: 'No such file or directory',
  ENODEV: 'No such device',
  ENOSPC: 'No space left on device',
};

/** Runs `work`, and words its failure as `<headline>: <cause>`. */
export function explained<T>({ events }: Firmware, headline: string, work: () => T): T {
  const result = attempt(work);
  if (!(result instanceof BoardError)) return result;
  const { code, errno, message } = result;
  const words = U_BOOT_WORDS[code];
  if (words) events.emit(WARNING, { rule: 'cedit-settings', message, fix: 'Check what is stored against the layout.' });
  throw new BoardError(`${headline}: ${words ? `${errno}: ${words}` : message}`, code);
}
