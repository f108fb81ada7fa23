import { type ByteString, toByteString } from '../../../../lib/bytes.ts';
import { BoardError } from '../../../../lib/errors.ts';
import { alignUp, hex } from '../../../../lib/numbers.ts';
import { readVolume, type Volume } from '../../block/volume.ts';

export const FIRST_CLUSTER = 2;
export const SLOT_SIZE = 32;

const BOOT_SECTOR_SIZE = 512;
const SECTOR_SIZES = [512, 1024, 2048, 4096];
const MOST_FAT12_CLUSTERS = 4084;
const MIRRORING_OFF = 0x80;

/** Where things are, from the boot sector. Offsets and sizes are in bytes. */
export interface Layout {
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

export function clusterOffset(layout: Layout, cluster: number): number {
  return layout.dataOffset + (cluster - FIRST_CLUSTER) * layout.clusterSize;
}

/** Undefined when the volume does not begin with a FAT boot sector. */
export function readLayout(volume: Volume): Layout | undefined {
  if (volume.size < BOOT_SECTOR_SIZE) return undefined;
  const boot = readVolume(volume, 0, BOOT_SECTOR_SIZE);
  const isFat32 = boot.readUInt16LE(22) === 0;
  const identity = boot.subarray(isFat32 ? 67 : 39);
  if (boot.readUInt16LE(510) !== 0xaa55 || toByteString(identity.subarray(15, 18)) !== 'FAT') return undefined;

  const sectorSize = boot.readUInt16LE(11);
  const clusterSectors = boot.readUInt8(13);
  if (!SECTOR_SIZES.includes(sectorSize)) throw damaged(`invalid sector size ${sectorSize}`);
  if (!Number.isInteger(Math.log2(clusterSectors))) throw damaged(`invalid cluster size of ${clusterSectors} sectors`);
  const clusterSize = clusterSectors * sectorSize;
  const reservedSize = boot.readUInt16LE(14) * sectorSize;
  const tableSize = (boot.readUInt16LE(22) || boot.readUInt32LE(36)) * sectorSize;
  const allTables = Array.from({ length: boot.readUInt8(16) }, (_, copy) => reservedSize + copy * tableSize);
  const flags = isFat32 ? boot.readUInt8(40) : 0;
  const [table, ...mirrors] = flags & MIRRORING_OFF ? allTables.filter((_, copy) => copy === (flags & 15)) : allTables;
  if (table === undefined || reservedSize === 0 || tableSize === 0) throw damaged('it has no allocation table');

  const rootOffset = reservedSize + allTables.length * tableSize;
  const rootSize = isFat32 ? 0 : boot.readUInt16LE(17) * SLOT_SIZE;
  const dataOffset = rootOffset + alignUp(rootSize, sectorSize);
  const size = (boot.readUInt16LE(19) || boot.readUInt32LE(32)) * sectorSize;
  const clusterCount = Math.floor((size - dataOffset) / clusterSize);
  if (clusterCount < 1) throw damaged('it has no room for data');
  const bits = isFat32 ? 32 : clusterCount > MOST_FAT12_CLUSTERS ? 16 : 12;
  const infoOffset = isFat32 ? boot.readUInt16LE(48) * sectorSize : 0;
  return {
    bits,
    label: toByteString(identity.subarray(4, 15)),
    serial: `${hex(identity.readUInt16LE(2), 4)}-${hex(identity.readUInt16LE(0), 4)}`.toUpperCase(),
    sectorSize,
    clusterSize,
    lastCluster: Math.min(clusterCount + 1, Math.floor((tableSize * 8) / bits) - 1, entryMask(bits) - 9),
    tableOffsets: [table, ...mirrors],
    tableSize,
    rootOffset,
    rootSize,
    rootCluster: isFat32 ? boot.readUInt32LE(44) : 0,
    dataOffset,
    infoOffset: infoOffset > 0 && infoOffset < reservedSize ? infoOffset : undefined,
  };
}

/** The bits of a FAT entry that count. The nine highest values mark a bad cluster or the end of a chain. */
export function entryMask(bits: Layout['bits']): number {
  return 2 ** Math.min(bits, 28) - 1;
}
