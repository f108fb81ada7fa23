import type { ByteString } from '../../../lib/bytes.ts';
import { attempt, BoardError, SilentFailure } from '../../../lib/errors.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { type Attempted, reportFailure } from '../../storage/fs/failures.ts';
import { type Mount, requireMount } from '../../storage/fs/mount.ts';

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

/** Mounts the filesystem and does `work` on it. A failure of either is reported as U-Boot reports it, and thrown. */
export function onFilesystem(firmware: Firmware, request: FileRequest, work: (mount: Mount) => void): void {
  const mount = requireMount(firmware, request.iface, request.devPart, request.type);
  const error = attempt(() => work(mount));
  if (!(error instanceof BoardError)) return;
  reportFailure(firmware, error, { ...request, mount });
  if (request.failure) throw new BoardError(request.failure, error.code);
  throw new SilentFailure(error.message, error.code);
}
