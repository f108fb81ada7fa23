import { BoardError } from '../../../../lib/errors.ts';
import { KiB } from '../../../../lib/numbers.ts';
import { type Field, raw, u8, u16le, u32le } from '../../../../lib/record.ts';
import { readVolume, type Volume } from '../../block/volume.ts';
import { checksum } from './checksum.ts';
import { damaged } from './errors.ts';
import { type Feature, type FeatureWords, featuresLimitedTo, hasFeature } from './features.ts';
import { type SplitField, split } from './split-field.ts';

export const SUPERBLOCK_OFFSET = 1024;
const SUPERBLOCK_SIZE = 1024;
const MAGIC = 0xef53;

const SUPERBLOCK = {
  inodesCount: u32le(0x00),
  blocksCount: split(u32le(0x04), u32le(0x150)),
  freeBlocksCount: split(u32le(0x0c), u32le(0x158)),
  freeInodesCount: u32le(0x10),
  firstDataBlock: u32le(0x14),
  logBlockSize: u32le(0x18),
  blocksPerGroup: u32le(0x20),
  inodesPerGroup: u32le(0x28),
  magic: u16le(0x38),
  state: u16le(0x3a),
  revLevel: u32le(0x4c),
  firstIno: u32le(0x54),
  inodeSize: u16le(0x58),
  featureCompat: u32le(0x5c),
  featureIncompat: u32le(0x60),
  featureRoCompat: u32le(0x64),
  uuid: raw(0x68, 16),
  reservedGdtBlocks: u16le(0xce),
  lastOrphan: u32le(0xe8),
  hashSeed: raw(0xec, 16),
  defHashVersion: u8(0xfc),
  descSize: u16le(0xfe),
  firstMetaBg: u32le(0x104),
  flags: u32le(0x160),
  backupBg0: u32le(0x24c),
  backupBg1: u32le(0x250),
  checksumSeed: u32le(0x270),
  checksum: u32le(0x3fc),
};

// What the first revision of the format fixed, and later ones have as their least.
export const BASE_INODE_SIZE = 128;
const BASE_FIRST_INODE = 11;

/** With `64bit` a group descriptor is at least twice as long. */
export const SHORT_DESCRIPTOR_SIZE = 32;
const MAX_BLOCK_SIZE = 64 * KiB;
const MAX_BLOCK_COUNT = 2 ** 48;

const STATE_CLEAN = 1;
const STATE_ERRORS = 2;
const FLAG_UNSIGNED_HASH = 2;

const isPowerOfTwo = (value: number, least: number, most: number): boolean =>
  value >= least && value <= most && (value & (value - 1)) === 0;

export function hasSuperblock(volume: Volume): boolean {
  if (volume.size < SUPERBLOCK_OFFSET + SUPERBLOCK_SIZE) return false;
  return SUPERBLOCK.magic.read(readVolume(volume, SUPERBLOCK_OFFSET, SUPERBLOCK_SIZE)) === MAGIC;
}

export class Superblock {
  readonly #bytes: Buffer;
  readonly #features: FeatureWords;
  readonly uuid: Buffer;
  readonly blockSize: number;
  readonly blockCount: number;
  readonly firstDataBlock: number;
  readonly blocksPerGroup: number;
  readonly groupCount: number;
  readonly inodeCount: number;
  readonly inodesPerGroup: number;
  readonly inodeSize: number;
  /** The first inode that is not reserved for the filesystem's own use. */
  readonly firstInode: number;
  readonly descriptorSize: number;
  readonly reservedDescriptorBlocks: number;
  readonly firstMetaGroup: number;
  /** With `sparse_super2`, the only groups that hold a backup of the superblock. */
  readonly backupGroups: readonly number[];
  readonly hashSeed: Buffer;
  readonly defaultHash: number;
  readonly unsignedHash: boolean;
  readonly checksummed: boolean;
  readonly checksumSeed: number;
  /** False from a write that was cut short until e2fsck has run. */
  readonly clean: boolean;

  constructor(volume: Volume) {
    const bytes = readVolume(volume, SUPERBLOCK_OFFSET, SUPERBLOCK_SIZE);
    this.#bytes = bytes;
    this.#features = {
      featureCompat: SUPERBLOCK.featureCompat.read(bytes),
      featureIncompat: SUPERBLOCK.featureIncompat.read(bytes),
      featureRoCompat: SUPERBLOCK.featureRoCompat.read(bytes),
    };
    const unreadable = featuresLimitedTo(this.#features, 'none').join(', ');
    if (unreadable) throw new BoardError(`cannot read an ext4 filesystem that has ${unreadable}`, 'EOPNOTSUPP');

    const isFirstRevision = SUPERBLOCK.revLevel.read(bytes) === 0;
    this.uuid = SUPERBLOCK.uuid.read(bytes);
    this.blockSize = KiB * 2 ** SUPERBLOCK.logBlockSize.read(bytes);
    this.blockCount = this.#inUse(SUPERBLOCK.blocksCount).read(bytes);
    this.firstDataBlock = SUPERBLOCK.firstDataBlock.read(bytes);
    this.blocksPerGroup = SUPERBLOCK.blocksPerGroup.read(bytes);
    this.groupCount = Math.ceil((this.blockCount - this.firstDataBlock) / this.blocksPerGroup);
    this.inodeCount = SUPERBLOCK.inodesCount.read(bytes);
    this.inodesPerGroup = SUPERBLOCK.inodesPerGroup.read(bytes);
    this.inodeSize = isFirstRevision ? BASE_INODE_SIZE : SUPERBLOCK.inodeSize.read(bytes);
    this.firstInode = isFirstRevision ? BASE_FIRST_INODE : SUPERBLOCK.firstIno.read(bytes);
    this.descriptorSize = this.has('64bit') ? SUPERBLOCK.descSize.read(bytes) : SHORT_DESCRIPTOR_SIZE;
    this.reservedDescriptorBlocks = SUPERBLOCK.reservedGdtBlocks.read(bytes);
    this.firstMetaGroup = SUPERBLOCK.firstMetaBg.read(bytes);
    this.backupGroups = [SUPERBLOCK.backupBg0.read(bytes), SUPERBLOCK.backupBg1.read(bytes)];
    this.hashSeed = SUPERBLOCK.hashSeed.read(bytes);
    this.defaultHash = SUPERBLOCK.defHashVersion.read(bytes);
    this.unsignedHash = (SUPERBLOCK.flags.read(bytes) & FLAG_UNSIGNED_HASH) !== 0;
    this.checksummed = this.has('metadata_csum');
    this.checksumSeed = this.has('metadata_csum_seed') ? SUPERBLOCK.checksumSeed.read(bytes) : checksum(~0, this.uuid);
    this.clean = (SUPERBLOCK.state.read(bytes) & STATE_CLEAN) !== 0;
    this.#checkGeometry();
  }

  has(feature: Feature): boolean {
    return hasFeature(this.#features, feature);
  }

  /** A power cut can part a block from its checksum, so a filesystem that already awaits e2fsck is not held to them. */
  verify(what: string, matches: () => boolean): void {
    if (this.checksummed && this.clean && !matches()) throw damaged(`${what} has a bad checksum`);
  }

  checkWritable(): void {
    const refuse = (why: string): BoardError =>
      new BoardError(`cannot write to an ext4 filesystem ${why}`, 'EOPNOTSUPP');
    const bytes = this.#bytes;
    this.verify('the superblock', () => SUPERBLOCK.checksum.read(bytes) === checksumOf(bytes));
    if (this.has('needs_recovery')) throw refuse('whose journal needs replay (needs_recovery): run e2fsck');
    const unwritable = featuresLimitedTo(this.#features, 'read').join(', ');
    if (unwritable) throw refuse(`that has ${unwritable}`);
    if (SUPERBLOCK.state.read(bytes) & STATE_ERRORS) throw refuse('that is marked as having errors: run e2fsck');
    if (SUPERBLOCK.lastOrphan.read(bytes) !== 0) throw refuse('that has orphan inodes: run e2fsck');
  }

  /** The superblock as it stands during a write: marked so that the next e2fsck does not skip the filesystem. */
  encodeUnclean(): Buffer {
    const bytes = Buffer.from(this.#bytes);
    SUPERBLOCK.state.write(bytes, SUPERBLOCK.state.read(bytes) & ~STATE_CLEAN);
    return this.#seal(bytes);
  }

  /** The superblock after a write. Its free counts are only hints, which Linux leaves stale, so they are clamped. */
  encodeAfter(blocksTaken: number, inodesTaken: number): Buffer {
    const bytes = Buffer.from(this.#bytes);
    const subtract = (freeCount: Field<number>, taken: number, total: number): void => {
      const left = freeCount.read(bytes) - taken;
      freeCount.write(bytes, Math.max(0, Math.min(left, total)));
    };
    subtract(this.#inUse(SUPERBLOCK.freeBlocksCount), blocksTaken, this.blockCount);
    subtract(SUPERBLOCK.freeInodesCount, inodesTaken, this.inodeCount);
    return this.#seal(bytes);
  }

  #seal(bytes: Buffer): Buffer {
    if (this.checksummed) SUPERBLOCK.checksum.write(bytes, checksumOf(bytes));
    return bytes;
  }

  /** As much of the field as this filesystem uses. */
  #inUse(field: SplitField): Field<number> {
    return this.has('64bit') ? field : field.low;
  }

  #checkGeometry(): void {
    const check = (what: string, possible: boolean): void => {
      if (!possible) throw damaged(`the superblock has an impossible ${what}`);
    };
    const bitmapBits = 8 * this.blockSize;
    const leastDescriptorSize = this.has('64bit') ? 2 * SHORT_DESCRIPTOR_SIZE : SHORT_DESCRIPTOR_SIZE;
    const firstDataBlock = this.blockSize === KiB && !this.has('bigalloc') ? 1 : 0;
    check('block size', this.blockSize <= MAX_BLOCK_SIZE);
    check('inode size', isPowerOfTwo(this.inodeSize, BASE_INODE_SIZE, this.blockSize));
    check('group descriptor size', isPowerOfTwo(this.descriptorSize, leastDescriptorSize, KiB));
    check('first data block', this.firstDataBlock === firstDataBlock);
    check('group size', this.blocksPerGroup >= 8 && (this.blocksPerGroup <= bitmapBits || this.has('bigalloc')));
    check('block count', this.groupCount > 0 && this.blockCount <= MAX_BLOCK_COUNT);
    check('number of inodes in a group', this.inodesPerGroup > 0 && this.inodesPerGroup <= bitmapBits);
    check('inode count', this.inodeCount === this.groupCount * this.inodesPerGroup);
    check('first inode', this.firstInode >= BASE_FIRST_INODE && this.firstInode <= this.inodeCount);
  }
}

function checksumOf(bytes: Buffer): number {
  return checksum(~0, bytes.subarray(0, SUPERBLOCK.checksum.offset));
}
