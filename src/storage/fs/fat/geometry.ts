import { type ByteString, toByteString } from '../../../../lib/bytes.ts';
import { BoardError } from '../../../../lib/errors.ts';
import { alignUp, hex } from '../../../../lib/numbers.ts';
import { raw, text, u8, u16le, u32le } from '../../../../lib/record.ts';
import { readVolume, type Volume } from '../../block/volume.ts';

export const FIRST_CLUSTER = 2;
export const SLOT_SIZE = 32;

const BOOT_SECTOR_SIZE = 512;
const SECTOR_SIZES = [512, 1024, 2048, 4096];
const MOST_FAT12_CLUSTERS = 4084;
const SIGNATURE = 0xaa55;
/** The top four bits of a FAT32 entry are reserved. */
const MOST_ENTRY_BITS = 28;
/** The highest values of an entry end a chain, and the one below them marks a bad cluster. */
export const END_MARK_COUNT = 8;

// The bits of `extFlags`.
const MIRRORING_OFF = 0x80;
const ACTIVE_TABLE_MASK = 0x0f;

const BOOT_SECTOR = {
  bytsPerSec: u16le(11),
  secPerClus: u8(13),
  rsvdSecCnt: u16le(14),
  numFats: u8(16),
  rootEntCnt: u16le(17),
  totSec16: u16le(19),
  fatSz16: u16le(22),
  totSec32: u32le(32),
  // These four are in FAT32 only.
  fatSz32: u32le(36),
  extFlags: u16le(40),
  rootClus: u32le(44),
  fsInfo: u16le(48),
  signature: u16le(510),
};

/** The fields that name the volume. In FAT32 they come later in the boot sector. */
const IDENTITY = { volId: u32le(0), volLab: raw(4, 11), filSysType: text(15, 8) };
const IDENTITY_START = 39;
const FAT32_IDENTITY_START = 67;

/** Where things are, from the boot sector. Offsets and sizes are in bytes. */
export interface Geometry {
  readonly bits: 12 | 16 | 32;
  /** Eleven characters, padded with spaces. */
  readonly label: ByteString;
  readonly serial: string;
  readonly sectorSize: number;
  readonly clusterSize: number;
  readonly lastCluster: number;
  /** The copies of the FAT that are in use. The first is the one that is read. */
  readonly tableOffsets: readonly [number, ...number[]];
  readonly tableSize: number;
  /** FAT12 and FAT16 keep the root directory in a fixed area, and have 0 for `rootCluster`. */
  readonly rootOffset: number;
  readonly rootSize: number;
  readonly rootCluster: number;
  readonly dataOffset: number;
  readonly infoOffset: number | undefined;
}

export function damaged(cause: string): BoardError {
  return new BoardError(`damaged FAT filesystem: ${cause}`, 'EUCLEAN');
}

export function clusterOffset(geometry: Geometry, cluster: number): number {
  return geometry.dataOffset + (cluster - FIRST_CLUSTER) * geometry.clusterSize;
}

/** Undefined when the volume does not begin with a FAT boot sector. */
export function readGeometry(volume: Volume): Geometry | undefined {
  if (volume.size < BOOT_SECTOR_SIZE) return undefined;
  const boot = readVolume(volume, 0, BOOT_SECTOR_SIZE);
  const isFat32 = BOOT_SECTOR.fatSz16.read(boot) === 0;
  const identity = boot.subarray(isFat32 ? FAT32_IDENTITY_START : IDENTITY_START);
  if (BOOT_SECTOR.signature.read(boot) !== SIGNATURE) return undefined;
  if (!IDENTITY.filSysType.read(identity).startsWith('FAT')) return undefined;

  const sectorSize = BOOT_SECTOR.bytsPerSec.read(boot);
  const clusterSectors = BOOT_SECTOR.secPerClus.read(boot);
  if (!SECTOR_SIZES.includes(sectorSize)) throw damaged(`invalid sector size ${sectorSize}`);
  if (!Number.isInteger(Math.log2(clusterSectors))) throw damaged(`invalid cluster size of ${clusterSectors} sectors`);
  const clusterSize = clusterSectors * sectorSize;

  const reservedSize = BOOT_SECTOR.rsvdSecCnt.read(boot) * sectorSize;
  const tableSize = (isFat32 ? BOOT_SECTOR.fatSz32 : BOOT_SECTOR.fatSz16).read(boot) * sectorSize;
  const tableCount = BOOT_SECTOR.numFats.read(boot);
  const allTables = Array.from({ length: tableCount }, (_, copy) => reservedSize + copy * tableSize);
  const [table, ...mirrors] = isFat32 ? tablesInUse(allTables, BOOT_SECTOR.extFlags.read(boot)) : allTables;
  if (table === undefined || reservedSize === 0 || tableSize === 0) throw damaged('it has no allocation table');

  const rootOffset = reservedSize + tableCount * tableSize;
  const rootSize = isFat32 ? 0 : BOOT_SECTOR.rootEntCnt.read(boot) * SLOT_SIZE;
  const dataOffset = rootOffset + alignUp(rootSize, sectorSize);
  const sectorCount = BOOT_SECTOR.totSec16.read(boot) || BOOT_SECTOR.totSec32.read(boot);
  const clusterCount = Math.floor((sectorCount * sectorSize - dataOffset) / clusterSize);
  if (clusterCount < 1) throw damaged('it has no room for data');
  const bits = entryBits(isFat32, clusterCount);
  const infoOffset = isFat32 ? BOOT_SECTOR.fsInfo.read(boot) * sectorSize : 0;
  return {
    bits,
    label: toByteString(IDENTITY.volLab.read(identity)),
    serial: formatSerial(IDENTITY.volId.read(identity)),
    sectorSize,
    clusterSize,
    lastCluster: lastClusterOf(clusterCount, tableSize, bits),
    tableOffsets: [table, ...mirrors],
    tableSize,
    rootOffset,
    rootSize,
    rootCluster: isFat32 ? BOOT_SECTOR.rootClus.read(boot) : 0,
    dataOffset,
    infoOffset: infoOffset > 0 && infoOffset < reservedSize ? infoOffset : undefined,
  };
}

function tablesInUse(allTables: number[], extFlags: number): number[] {
  if (!(extFlags & MIRRORING_OFF)) return allTables;
  return allTables.filter((_, copy) => copy === (extFlags & ACTIVE_TABLE_MASK));
}

function entryBits(isFat32: boolean, clusterCount: number): Geometry['bits'] {
  if (isFat32) return 32;
  return clusterCount > MOST_FAT12_CLUSTERS ? 16 : 12;
}

/** The last cluster that has room on the volume, an entry in the table, and a number that is not a mark. */
function lastClusterOf(clusterCount: number, tableSize: number, bits: Geometry['bits']): number {
  const entryCount = Math.floor((tableSize * 8) / bits);
  const badClusterMark = entryMask(bits) - END_MARK_COUNT;
  return Math.min(FIRST_CLUSTER + clusterCount, entryCount, badClusterMark) - 1;
}

function formatSerial(volumeId: number): string {
  return `${hex(volumeId >>> 16, 4)}-${hex(volumeId & 0xffff, 4)}`.toUpperCase();
}

/** The bits of a FAT entry that count. */
export function entryMask(bits: Geometry['bits']): number {
  return 2 ** Math.min(bits, MOST_ENTRY_BITS) - 1;
}
