import { attempt, BoardError, ERRNO, type ErrorCode } from '../../../lib/errors.ts';
import { WARNING } from '../../../lib/events.ts';
import { currentCedit } from '../../expo/loaded.ts';
import { settingsOf, type Values } from '../../expo/model.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { explainFailure } from '../failure.ts';

/** The failures that U-Boot reports too. Scripts match its words, so the cause becomes a warning. */
const U_BOOT_WORDS: Readonly<Partial<Record<ErrorCode, string>>> = {
  ENOENT: 'No such file or directory',
  E2BIG: 'Argument list too long',
  ENODEV: 'No such device',
  EINVAL: 'Invalid argument',
  ENOSPC: 'No space left on device',
  EOPNOTSUPP: 'Operation not supported on transport endpoint',
};

export const describeCode = (code: ErrorCode): string => `${-ERRNO[code]}: ${U_BOOT_WORDS[code]}`;

/** Runs `work`, and words its failure as `<headline>: <cause>`. With `bare`, U-Boot gives no number. */
export function explained<T>(firmware: Firmware, headline: string, work: () => T, { bare = false } = {}): T {
  const result = attempt(work);
  if (!(result instanceof BoardError)) return result;
  const { code, message } = result;
  if (!U_BOOT_WORDS[code]) throw new BoardError(`${headline}: ${message}`, code);
  explainFailure(firmware, result, 'Check the layout, and what is stored for it.');
  throw new BoardError(bare ? headline : `${headline}: ${describeCode(code)}`, code);
}

/** Makes these the values of the loaded menu, with a warning for text that a board would not take. */
export function takeValues(firmware: Firmware, values: Values): void {
  const cedit = currentCedit(firmware);
  cedit.values = values;
  for (const setting of settingsOf(cedit.expo)) {
    if (setting.type !== 'textline' || values.text(setting).length < setting.maxChars) continue;
    const message = `${setting.name} is too long for U-Boot, whose max-chars counts bytes and the final NUL`;
    firmware.events.emit(WARNING, { rule: 'textline-full', message, fix: 'Raise its max-chars.' });
  }
}
