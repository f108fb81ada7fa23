import { LOADED } from '../../../drivers/loaded.ts';
import { RTC } from '../../../drivers/rtc/rtc.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { toUnixSeconds } from '../../../lib/calendar.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { formatSize, MiB } from '../../../lib/numbers.ts';
import type { Machine } from '../../console/machine.ts';
import { BlockVolume } from '../block/block-volume.ts';
import { type DiskPlace, type DiskUser, resolvePartition } from '../partitions/specification.ts';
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

/**
 * The filesystem at `<iface> <dev[:part]>`, of `type` only if that is given. Undefined after U-Boot's message for a
 * bad device or partition, and in silence when the partition holds no such filesystem.
 */
export function mountFilesystem(
  machine: DiskUser,
  iface: ByteString,
  devPart: ByteString | undefined,
  type?: string,
): Mount | undefined {
  if (iface === 'hostfs') {
    return type && type !== HOSTFS_TYPE ? undefined : { filesystem: new HostFilesystem(machine), place: undefined };
  }
  const place = resolvePartition(machine, iface, devPart);
  if (!place) return undefined;
  const mount = attempt(() => mountPlace(machine, place, type));
  if (mount && !(mount instanceof BoardError)) return mount;
  const missing = `${iface} ${devPart ?? '-'} holds no ${type ?? 'known'} filesystem`;
  reportFailure(machine, mount ?? new BoardError(missing, 'ENODEV'));
  return undefined;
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
  const found = attempt(() => mountFilesystem(machine, iface, devPart)?.filesystem.stat(path));
  if (found instanceof BoardError) reportFailure(machine, found);
  return found !== undefined && !(found instanceof BoardError);
}

/**
 * Reads a file, or up to `length` bytes of it from `offset`, straight into RAM, and returns how many bytes that was.
 * It sets no variable and prints nothing: a failure is thrown, for `reportFailure`.
 */
export function loadFile(
  { ram, events }: Machine,
  { filesystem, place }: Mount,
  path: ByteString,
  address: number,
  { offset = 0, length = Number.POSITIVE_INFINITY } = {},
): number {
  const file = filesystem.open(path);
  const count = Math.max(Math.min(length, file.size - offset), 0);
  checkRead(filesystem, path, offset, count);
  if (count > ram.available(address))
    throw new BoardError('** Reading file would overwrite reserved memory **', 'EFAULT');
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
