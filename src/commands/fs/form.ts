import type { ByteString } from '../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import type { Outcome } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { type Attempted, reportFailure } from '../../storage/fs/failures.ts';
import { type Mount, mountFilesystem } from '../../storage/fs/mount.ts';

/** One of the names of a command, such as `fatload` for `load`, and the only filesystem that it accepts. */
export interface Form {
  readonly name: string;
  readonly type: string | undefined;
  /** For the summary: "a FAT filesystem". */
  readonly subject: string;
}

export const PLACE = '<dev[:part]>';

export interface FileRequest extends Omit<Attempted, 'mount'> {
  readonly iface: ByteString;
  readonly devPart: ByteString | undefined;
  readonly type?: string | undefined;
  /** Printed last when the work fails. */
  readonly failure?: ByteString;
}

/** Mounts the filesystem, does `work` on it, and reports a failure of either. */
export function onFilesystem(firmware: Firmware, request: FileRequest, work: (mount: Mount) => Outcome): Outcome {
  const mount = mountFilesystem(firmware, request.iface, request.devPart, request.type);
  if (!mount) return 1;
  const outcome = attempt(() => work(mount));
  if (!(outcome instanceof BoardError)) return outcome;
  reportFailure(firmware, outcome, { ...request, mount });
  if (request.failure) firmware.console.println(request.failure);
  return 1;
}
