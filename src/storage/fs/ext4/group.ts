import { checksum, crc16, le32 } from './checksum.ts';
import { damaged } from './errors.ts';
import type { Metadata } from './metadata.ts';
import { SUPERBLOCK_OFFSET, type Superblock } from './superblock.ts';

/** The high halves exist only in the long descriptors of `64bit`. */
const FIELDS = {
  blockBitmap: { low: 0x00, high: 0x20, bytes: 4 },
  inodeBitmap: { low: 0x04, high: 0x24, bytes: 4 },
  inodeTable: { low: 0x08, high: 0x28, bytes: 4 },
  freeBlocks: { low: 0x0c, high: 0x2c, bytes: 2 },
  freeInodes: { low: 0x0e, high: 0x2e, bytes: 2 },
  directories: { low: 0x10, high: 0x30, bytes: 2 },
  blockBitmapChecksum: { low: 0x18, high: 0x38, bytes: 2 },
  inodeBitmapChecksum: { low: 0x1a, high: 0x3a, bytes: 2 },
  /** How many inodes at the end of the table were never used, and may hold anything. */
  unusedInodes: { low: 0x1c, high: 0x32, bytes: 2 },
} as const;
const FLAGS = 0x12;
const CHECKSUM = 0x1e;
const UNINITIALISED = { inode: 1, block: 2 } as const;

export type GroupField = keyof typeof FIELDS;
export type BitmapKind = keyof typeof UNINITIALISED;

export interface BlockRange {
  readonly physical: number;
  readonly count: number;
}

/** A block group's descriptor. Changes stay in this object until they are encoded and written. */
export class Group {
  /** Of the descriptor, on the volume. */
  readonly offset: number;
  readonly #superblock: Superblock;
  readonly #raw: Buffer;

  constructor(
    metadata: Metadata,
    readonly index: number,
  ) {
    this.#superblock = metadata.superblock;
    this.offset = descriptorOffset(this.#superblock, index);
    this.#raw = metadata.record(this.offset, this.#superblock.descriptorSize);
  }

  get firstBlock(): number {
    return firstBlockOf(this.#superblock, this.index);
  }

  get blockCount(): number {
    return Math.min(this.#superblock.blocksPerGroup, this.#superblock.blockCount - this.firstBlock);
  }

  /** Whether the descriptor has a checksum, without which its uninitialised marks mean nothing. */
  get checksummed(): boolean {
    return this.#superblock.checksummed || this.#superblock.has('uninit_bg');
  }

  get(field: GroupField): number {
    const { low, high, bytes } = FIELDS[field];
    const upper = high < this.#raw.length ? this.#raw.readUIntLE(high, bytes) : 0;
    return this.#raw.readUIntLE(low, bytes) + upper * 256 ** bytes;
  }

  /** What a short descriptor has no room for is dropped. */
  set(field: GroupField, value: number): void {
    const { low, high, bytes } = FIELDS[field];
    this.#raw.writeUIntLE(value % 256 ** bytes, low, bytes);
    if (high < this.#raw.length) this.#raw.writeUIntLE(Math.floor(value / 256 ** bytes) % 256 ** bytes, high, bytes);
  }

  isUninitialised(kind: BitmapKind): boolean {
    return this.checksummed && (this.#raw.readUInt16LE(FLAGS) & UNINITIALISED[kind]) !== 0;
  }

  markInitialised(kind: BitmapKind): void {
    this.#raw.writeUInt16LE(this.#raw.readUInt16LE(FLAGS) & ~UNINITIALISED[kind], FLAGS);
  }

  /** The group's superblock, descriptors, bitmaps and inode table. With `flex_bg` the last three may lie elsewhere. */
  ownBlocks(): BlockRange[] {
    const { inodesPerGroup, inodeSize, blockSize } = this.#superblock;
    return [
      { physical: this.firstBlock, count: headerBlocks(this.#superblock, this.index) },
      { physical: this.get('blockBitmap'), count: 1 },
      { physical: this.get('inodeBitmap'), count: 1 },
      { physical: this.get('inodeTable'), count: Math.ceil((inodesPerGroup * inodeSize) / blockSize) },
    ];
  }

  verify(): void {
    if (this.checksummed && this.#raw.readUInt16LE(CHECKSUM) !== this.#checksum()) {
      throw damaged(`the descriptor of group ${this.index} has a bad checksum`);
    }
  }

  encode(): Buffer {
    if (this.checksummed) this.#raw.writeUInt16LE(this.#checksum(), CHECKSUM);
    return Buffer.from(this.#raw);
  }

  #checksum(): number {
    const { checksummed, checksumSeed, uuid } = this.#superblock;
    const [before, after] = [this.#raw.subarray(0, CHECKSUM), this.#raw.subarray(CHECKSUM + 2)];
    if (!checksummed) return crc16(uuid, le32(this.index), before, after);
    return checksum(checksumSeed, le32(this.index), before, Buffer.alloc(2), after) & 0xffff;
  }
}

function firstBlockOf(superblock: Superblock, group: number): number {
  return superblock.firstDataBlock + group * superblock.blocksPerGroup;
}

function isPowerOf(base: number, value: number): boolean {
  let power = 1;
  while (power < value) power *= base;
  return power === value;
}

function superblockCopies(superblock: Superblock, group: number): number {
  if (group === 0) return 1;
  if (superblock.has('sparse_super2')) return Number(superblock.backupGroups.includes(group));
  return Number(!superblock.has('sparse_super') || [3, 5, 7].some((base) => isPowerOf(base, group)));
}

/** With `meta_bg`, the groups that share a block of descriptors keep it among themselves. */
function isInMetaGroup(superblock: Superblock, group: number): boolean {
  const perBlock = superblock.blockSize / superblock.descriptorSize;
  return superblock.has('meta_bg') && group >= superblock.firstMetaGroup * perBlock;
}

function descriptorOffset(superblock: Superblock, group: number): number {
  const { blockSize, descriptorSize } = superblock;
  const position = group % (blockSize / descriptorSize);
  const leader = group - position;
  if (leader === 0 || !isInMetaGroup(superblock, group)) {
    return (Math.floor(SUPERBLOCK_OFFSET / blockSize) + 1) * blockSize + group * descriptorSize;
  }
  const block = firstBlockOf(superblock, leader) + superblockCopies(superblock, leader);
  return block * blockSize + position * descriptorSize;
}

/** How many blocks at the start of a group hold the superblock and descriptors, or their backups. */
function headerBlocks(superblock: Superblock, group: number): number {
  const perBlock = superblock.blockSize / superblock.descriptorSize;
  const copies = superblockCopies(superblock, group);
  if (isInMetaGroup(superblock, group)) return copies + Number([0, 1, perBlock - 1].includes(group % perBlock));
  const table = superblock.has('meta_bg') ? superblock.firstMetaGroup : Math.ceil(superblock.groupCount / perBlock);
  return copies * (1 + table + superblock.reservedDescriptorBlocks);
}
