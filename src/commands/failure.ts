import { attempt, BoardError } from '../../lib/errors.ts';
import { NOTICE, WARNING } from '../../lib/events.ts';
import type { Firmware } from '../shell/command.ts';

/**
 * For commands that U-Boot lets fail with a bare number, or in silence. The cause goes to standard error: always
 * if the host is to blame, and otherwise under `--warn`.
 */
export function explainFailure({ events }: Firmware, failure: BoardError, fix: string): void {
  if (['EROFS', 'ENOSPC', 'EACCES', 'EIO'].includes(failure.code)) events.emit(NOTICE, failure.message);
  else events.emit(WARNING, { rule: 'unexplained-failure', message: failure.message, fix });
}

/** Runs a device operation through to the host's file, and returns its failure once that is explained. */
export function tryOnDevice(firmware: Firmware, fix: string, operation: () => unknown): BoardError | undefined {
  const outcome = attempt(() => {
    operation();
    firmware.storage.sync();
  });
  if (!(outcome instanceof BoardError)) return undefined;
  explainFailure(firmware, outcome, fix);
  return outcome;
}
