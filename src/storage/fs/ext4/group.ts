import type { Field } from '../../../../lib/record.ts';
import { u16le, u32le } from '../../../../lib/record.ts';
import { bytesAround, checksum, crc16, le32 } from './checksum.ts';
import { damaged } from './errors.ts';
import type { Metadata } from './metadata.ts';
import { split } from './split-field.ts';
import { SHORT_DESCRIPTOR_SIZE, SUPERBLOCK_OFFSET, type Superblock } from './superblock.ts';

/** The high halves exist only in the long descriptors of `64bit`. */
const DESCRIPTOR = {
  blockBitmap: split(u32le(0x00), u32le(0x20)),
  inodeBitmap: split(u32le(0x04), u32le(0x24)),
  inodeTable: split(u32le(0x08), u32le(0x28)),
  freeBlocksCount: split(u16le(0x0c), u16le(0x2c)),
  freeInodesCount: split(u16le(0x0e), u16le(0x2e)),
  usedDirsCount: split(u16le(0x10), u16le(0x30)),
  flags: u16le(0x12),
  blockBitmapCsum: split(u16le(0x18), u16le(0x38)),
  inodeBitmapCsum: split(u16le(0x1a), u16le(0x3a)),
  /** How many inodes at the end of the table were never used, and may hold anything. */
  itableUnused: split(u16le(0x1c), u16le(0x32)),
  checksum: u16le(0x1e),
};

/** The bits of `flags`. */
const UNINITIALISED = { inode: 1, block: 2 } as const;

/** With `sparse_super`, the groups whose number is a power of one of these hold a backup of the superblock. */
const SPARSE_BASES = [3, 5, 7];

export type GroupField = Exclude<keyof typeof DESCRIPTOR, 'flags' | 'checksum'>;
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

  get(name: GroupField): number {
    return this.#field(name).read(this.#raw);
  }

  /** What a short descriptor has no room for is dropped. */
  set(name: GroupField, value: number): void {
    this.#field(name).write(this.#raw, value);
  }

  isUninitialised(kind: BitmapKind): boolean {
    return this.checksummed && (DESCRIPTOR.flags.read(this.#raw) & UNINITIALISED[kind]) !== 0;
  }

  markInitialised(kind: BitmapKind): void {
    DESCRIPTOR.flags.write(this.#raw, DESCRIPTOR.flags.read(this.#raw) & ~UNINITIALISED[kind]);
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
    if (this.checksummed && DESCRIPTOR.checksum.read(this.#raw) !== this.#checksum()) {
      throw damaged(`the descriptor of group ${this.index} has a bad checksum`);
    }
  }

  encode(): Buffer {
    if (this.checksummed) DESCRIPTOR.checksum.write(this.#raw, this.#checksum());
    return Buffer.from(this.#raw);
  }

  #field(name: GroupField): Field<number> {
    const field = DESCRIPTOR[name];
    return this.#superblock.descriptorSize > SHORT_DESCRIPTOR_SIZE ? field : field.low;
  }

  #checksum(): number {
    const { checksummed, checksumSeed, uuid } = this.#superblock;
    const { before, after } = bytesAround(this.#raw, DESCRIPTOR.checksum);
    if (!checksummed) return crc16(uuid, le32(this.index), before, after);
    const blank = Buffer.alloc(DESCRIPTOR.checksum.size);
    return checksum(checksumSeed, le32(this.index), before, blank, after) & 0xffff;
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

/** Whether the group begins with the superblock, or a backup of it. */
function holdsSuperblock(superblock: Superblock, group: number): boolean {
  if (group === 0) return true;
  if (superblock.has('sparse_super2')) return superblock.backupGroups.includes(group);
  return !superblock.has('sparse_super') || SPARSE_BASES.some((base) => isPowerOf(base, group));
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
    const blockAfterSuperblock = Math.floor(SUPERBLOCK_OFFSET / blockSize) + 1;
    return blockAfterSuperblock * blockSize + group * descriptorSize;
  }
  const block = firstBlockOf(superblock, leader) + (holdsSuperblock(superblock, leader) ? 1 : 0);
  return block * blockSize + position * descriptorSize;
}

/** How many blocks at the start of a group hold the superblock and descriptors, or their backups. */
function headerBlocks(superblock: Superblock, group: number): number {
  const perBlock = superblock.blockSize / superblock.descriptorSize;
  const copies = holdsSuperblock(superblock, group) ? 1 : 0;
  if (isInMetaGroup(superblock, group)) {
    // The first, second and last group of a meta group each have its block of descriptors.
    const holdsDescriptors = [0, 1, perBlock - 1].includes(group % perBlock);
    return holdsDescriptors ? copies + 1 : copies;
  }
  const table = superblock.has('meta_bg') ? superblock.firstMetaGroup : Math.ceil(superblock.groupCount / perBlock);
  return copies * (1 + table + superblock.reservedDescriptorBlocks);
}
