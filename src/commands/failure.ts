import { attempt, BoardError } from '../../lib/errors.ts';
import { NOTICE, WARNING } from '../../lib/events.ts';
import type { Firmware } from '../shell/firmware.ts';

/** What the host's file is to blame for, which no script can mend. */
const HOST_CAUSES = ['EROFS', 'ENOSPC', 'EFBIG', 'EACCES'];

/** For commands that U-Boot lets fail with a bare number, or in silence: `--warn` gives the cause. */
export function explainFailure({ events }: Firmware, failure: BoardError, fix: string): void {
  events.emit(WARNING, { rule: 'unexplained-failure', message: failure.message, fix });
}

/** Runs a device operation through to the host's file, and returns its failure once that is explained. */
export function tryOnDevice(firmware: Firmware, fix: string, operation: () => unknown): BoardError | undefined {
  const outcome = attempt(() => {
    operation();
    firmware.storage.sync();
  });
  if (!(outcome instanceof BoardError)) return undefined;
  if (HOST_CAUSES.includes(outcome.code)) firmware.events.emit(NOTICE, outcome.message);
  else explainFailure(firmware, outcome, fix);
  return outcome;
}
