// Filesystems on disks. Start here: `requireMount` finds the one at `mmc 0:1`, and the functions after it move files
// between it, RAM and buffers. filesystem.ts is what each format implements, and formats.ts lists them: fat/, ext4/ and
// squashfs/. hostfs.ts stands for the host's own files. A format fails with a `BoardError` in its own words, and
// failures.ts turns that into what U-Boot prints.
import { LOADED } from '../../../drivers/loaded.ts';
import { RTC } from '../../../drivers/rtc/rtc.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { toUnixSeconds } from '../../../lib/calendar.ts';
import { attempt, BoardError, SilentFailure } from '../../../lib/errors.ts';
import { formatSize, MiB } from '../../../lib/numbers.ts';
import type { Machine } from '../../console/machine.ts';
import { BlockVolume } from '../block/block-volume.ts';
import { BadSpecification, type DiskPlace, type DiskUser, resolvePartition } from '../partitions/specification.ts';
import { reportFailure } from './failures.ts';
import type { Filesystem } from './filesystem.ts';
import { FORMATS } from './formats.ts';
import { HOSTFS_TYPE, HostFilesystem } from './hostfs.ts';

/** A filesystem and where it is. It lives for one command. */
export interface Mount {
  readonly filesystem: Filesystem;
  /** Undefined for hostfs. */
  readonly place: DiskPlace | undefined;
}

const NO_SQUASHFS_OFFSET = 'Error: reading at a specific offset in a squashfs file is not supported yet.';

/** The most that `readFile` takes unless told: it is for configuration files. */
const WHOLE_FILE_LIMIT = 64 * MiB;

/** Nothing could be mounted, and the user has had the account of it that U-Boot gives. */
export class MountFailure extends SilentFailure {}

/**
 * The filesystem at `<iface> <dev[:part]>`, of `type` only if that is given. A bad device or partition, and a missing
 * or damaged filesystem, are reported here and thrown as a `MountFailure`.
 */
export function requireMount(
  machine: DiskUser,
  iface: ByteString,
  devPart: ByteString | undefined,
  type?: string,
): Mount {
  if (iface === 'hostfs') {
    if (type && type !== HOSTFS_TYPE) throw new MountFailure(`hostfs is no ${type} filesystem`, 'ENODEV');
    return { filesystem: new HostFilesystem(machine), place: undefined };
  }
  const place = attempt(() => resolvePartition(machine, iface, devPart));
  if (place instanceof BadSpecification) {
    machine.console.println(place.message);
    throw new MountFailure(place.message, place.code);
  }
  if (place instanceof BoardError) throw place;

  const mount = attempt(() => mountPlace(machine, place, type));
  if (mount && !(mount instanceof BoardError)) return mount;
  const failure =
    mount ?? new BoardError(`${iface} ${devPart ?? '-'} holds no ${type ?? 'known'} filesystem`, 'ENODEV');
  reportFailure(machine, failure);
  throw new MountFailure(failure.message, failure.code);
}

/** Prints nothing. Undefined when the partition holds no such filesystem; throws when it holds a damaged one. */
export function mountPlace(machine: Machine, place: DiskPlace, type?: string): Mount | undefined {
  const volume = new BlockVolume(place.device, place.partition);
  for (const format of FORMATS) {
    if (type !== undefined && format.type !== type) continue;
    const filesystem = format.mount(volume, { now: () => dateOf(machine) });
    if (filesystem) return { filesystem, place };
  }
  return undefined;
}

/** What the first RTC says, in seconds since 1970; without one that answers, what the board's clock does. */
function dateOf({ devices, clock }: Machine): number {
  const time = attempt(() => devices.list(RTC)[0]?.use().time());
  return time && !(time instanceof BoardError) ? toUnixSeconds(time) : Math.floor(clock.unixTime());
}

/** As `test -e` asks it. */
export function fileExists(machine: DiskUser, iface: ByteString, devPart: ByteString, path: ByteString): boolean {
  const found = attempt(() => requireMount(machine, iface, devPart).filesystem.stat(path));
  if (!(found instanceof BoardError)) return found !== undefined;
  if (!(found instanceof MountFailure)) reportFailure(machine, found);
  return false;
}

export interface LoadRequest {
  readonly address: number;
  /** Where in the file to begin. */
  readonly offset?: number;
  /** The most bytes to read. */
  readonly length?: number;
}

/**
 * Reads a file, or a part of it, straight into RAM, and returns how many bytes that was.
 * It sets no variable and prints nothing: a failure is thrown, for `reportFailure`.
 */
export function loadFile(
  { ram, events }: Machine,
  { filesystem, place }: Mount,
  path: ByteString,
  { address, offset = 0, length = Number.POSITIVE_INFINITY }: LoadRequest,
): number {
  const file = filesystem.open(path);
  const count = Math.max(Math.min(length, file.size - offset), 0);
  checkRead(filesystem, path, offset, count);
  if (count > ram.available(address)) {
    throw new BoardError('** Reading file would overwrite reserved memory **', 'EFAULT');
  }
  if (count > 0) file.read(offset, ram.writable(address, count));
  const device = place?.device.name ?? 'hostfs';
  const source = { kind: 'file', device, partition: place?.partition.number, path } as const;
  events.emit(LOADED, { address, length: count, source });
  return count;
}

/** Refuses the reads that U-Boot's driver for the filesystem refuses, so that a script fails as on a board. */
export function checkRead({ type }: Filesystem, path: ByteString, offset: number, count: number): void {
  if (offset > 0 && type === 'squashfs') throw new BoardError(NO_SQUASHFS_OFFSET, 'EOPNOTSUPP');
  if (count > 0 || (type !== 'ext4' && type !== 'squashfs')) return;
  throw new BoardError(`${path} has no bytes to read, which U-Boot's ${type} driver takes as a failure`, 'ENODATA');
}

/** A whole file, without passing through RAM. */
export function readFile({ filesystem }: Mount, path: ByteString, limit = WHOLE_FILE_LIMIT): Buffer {
  const file = filesystem.open(path);
  if (file.size > limit) throw new BoardError(`${path} is larger than ${formatSize(limit)}`, 'EFBIG');
  const bytes = Buffer.alloc(file.size);
  if (file.size > 0) file.read(0, bytes);
  return bytes;
}

/** Creates or replaces a file, or writes from `offset` on. */
export function writeFile({ filesystem, place }: Mount, path: ByteString, data: Uint8Array, offset = 0): void {
  if (!filesystem.writeFile) throw new BoardError(`${filesystem.type} is a read-only filesystem`, 'EROFS');
  filesystem.writeFile(path, data, offset);
  place?.device.flush();
}
