import { attempt, type BoardError, type ErrorCode } from '../../lib/errors.ts';
import { NOTICE, WARNING } from '../../lib/events.ts';
import type { Firmware } from '../shell/firmware.ts';

/** What the host's file is to blame for, which no script can mend. */
const HOST_CAUSES: readonly ErrorCode[] = ['EROFS', 'ENOSPC', 'EFBIG', 'EACCES'];

/** For commands that U-Boot lets fail with a bare number, or in silence: `--warn` gives the cause. */
export function explainFailure({ events }: Firmware, failure: BoardError, fix: string): void {
  events.emit(WARNING, { rule: 'unexplained-failure', message: failure.message, fix });
}

/**
 * Like `attempt`, for an operation on a device: its writes must reach the host's file too. The cause of a failure is
 * told beside the console, with `fix` unless the host is to blame, since the command prints only U-Boot's number.
 */
export function tryOnDevice(firmware: Firmware, fix: string, operation: () => unknown): BoardError | undefined {
  const failure = attempt(() => {
    operation();
    firmware.storage.sync();
  });
  if (!failure) return undefined;
  if (HOST_CAUSES.includes(failure.code)) firmware.events.emit(NOTICE, failure.message);
  else explainFailure(firmware, failure, fix);
  return failure;
}
