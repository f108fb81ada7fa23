import { BoardError } from '../../../../lib/errors.ts';
import { KiB } from '../../../../lib/numbers.ts';
import { readVolume, type Volume } from '../../block/volume.ts';
import { checksum } from './checksum.ts';
import { damaged } from './errors.ts';
import { type Feature, featuresLimitedTo, hasFeature } from './features.ts';

export const SUPERBLOCK_OFFSET = 1024;
const SUPERBLOCK_SIZE = 1024;
const MAGIC = 0xef53;

const FIELD = {
  inodeCount: 0x00,
  blockCount: 0x04,
  freeBlocks: 0x0c,
  freeInodes: 0x10,
  firstDataBlock: 0x14,
  logBlockSize: 0x18,
  blocksPerGroup: 0x20,
  inodesPerGroup: 0x28,
  magic: 0x38,
  state: 0x3a,
  revision: 0x4c,
  firstInode: 0x54,
  inodeSize: 0x58,
  uuid: 0x68,
  reservedDescriptorBlocks: 0xce,
  lastOrphan: 0xe8,
  hashSeed: 0xec,
  defaultHash: 0xfc,
  descriptorSize: 0xfe,
  firstMetaGroup: 0x104,
  blockCountHigh: 0x150,
  freeBlocksHigh: 0x158,
  flags: 0x160,
  backupGroups: 0x24c,
  checksumSeed: 0x270,
  checksum: 0x3fc,
} as const;

const STATE_CLEAN = 1;
const STATE_ERRORS = 2;
const FLAG_UNSIGNED_HASH = 2;

const isPowerOfTwo = (value: number, least: number, most: number): boolean =>
  value >= least && value <= most && (value & (value - 1)) === 0;

export function hasSuperblock(volume: Volume): boolean {
  if (volume.size < SUPERBLOCK_OFFSET + SUPERBLOCK_SIZE) return false;
  return readVolume(volume, SUPERBLOCK_OFFSET, SUPERBLOCK_SIZE).readUInt16LE(FIELD.magic) === MAGIC;
}

export class Superblock {
  readonly #raw: Buffer;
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
    const raw = readVolume(volume, SUPERBLOCK_OFFSET, SUPERBLOCK_SIZE);
    this.#raw = raw;
    const unreadable = featuresLimitedTo(raw, 'none').join(', ');
    if (unreadable) throw new BoardError(`cannot read an ext4 filesystem that has ${unreadable}`, 'EOPNOTSUPP');

    const original = raw.readUInt32LE(FIELD.revision) === 0;
    this.uuid = raw.subarray(FIELD.uuid, FIELD.uuid + 16);
    this.blockSize = KiB * 2 ** raw.readUInt32LE(FIELD.logBlockSize);
    this.blockCount = this.#readWide(FIELD.blockCount, FIELD.blockCountHigh);
    this.firstDataBlock = raw.readUInt32LE(FIELD.firstDataBlock);
    this.blocksPerGroup = raw.readUInt32LE(FIELD.blocksPerGroup);
    this.groupCount = Math.ceil((this.blockCount - this.firstDataBlock) / this.blocksPerGroup);
    this.inodeCount = raw.readUInt32LE(FIELD.inodeCount);
    this.inodesPerGroup = raw.readUInt32LE(FIELD.inodesPerGroup);
    this.inodeSize = original ? 128 : raw.readUInt16LE(FIELD.inodeSize);
    this.firstInode = original ? 11 : raw.readUInt32LE(FIELD.firstInode);
    this.descriptorSize = this.has('64bit') ? raw.readUInt16LE(FIELD.descriptorSize) : 32;
    this.reservedDescriptorBlocks = raw.readUInt16LE(FIELD.reservedDescriptorBlocks);
    this.firstMetaGroup = raw.readUInt32LE(FIELD.firstMetaGroup);
    this.backupGroups = [raw.readUInt32LE(FIELD.backupGroups), raw.readUInt32LE(FIELD.backupGroups + 4)];
    this.hashSeed = raw.subarray(FIELD.hashSeed, FIELD.hashSeed + 16);
    this.defaultHash = raw.readUInt8(FIELD.defaultHash);
    this.unsignedHash = (raw.readUInt32LE(FIELD.flags) & FLAG_UNSIGNED_HASH) !== 0;
    this.checksummed = this.has('metadata_csum');
    this.checksumSeed = this.has('metadata_csum_seed') ? raw.readUInt32LE(FIELD.checksumSeed) : checksum(~0, this.uuid);
    this.clean = (raw.readUInt16LE(FIELD.state) & STATE_CLEAN) !== 0;
    this.#checkGeometry();
  }

  has(feature: Feature): boolean {
    return hasFeature(this.#raw, feature);
  }

  /** A power cut can part a block from its checksum, so a filesystem that already awaits e2fsck is not held to them. */
  verify(what: string, matches: () => boolean): void {
    if (this.checksummed && this.clean && !matches()) throw damaged(`${what} has a bad checksum`);
  }

  checkWritable(): void {
    const refuse = (why: string): BoardError =>
      new BoardError(`cannot write to an ext4 filesystem ${why}`, 'EOPNOTSUPP');
    const raw = this.#raw;
    this.verify('the superblock', () => raw.readUInt32LE(FIELD.checksum) === checksumOf(raw));
    if (this.has('needs_recovery')) throw refuse('whose journal needs replay (needs_recovery): run e2fsck');
    const unwritable = featuresLimitedTo(raw, 'read').join(', ');
    if (unwritable) throw refuse(`that has ${unwritable}`);
    if (raw.readUInt16LE(FIELD.state) & STATE_ERRORS) throw refuse('that is marked as having errors: run e2fsck');
    if (raw.readUInt32LE(FIELD.lastOrphan) !== 0) throw refuse('that has orphan inodes: run e2fsck');
  }

  /** The superblock as it stands during a write: marked so that the next e2fsck does not skip the filesystem. */
  encodeUnclean(): Buffer {
    const raw = Buffer.from(this.#raw);
    raw.writeUInt16LE(raw.readUInt16LE(FIELD.state) & ~STATE_CLEAN, FIELD.state);
    return this.#seal(raw);
  }

  /** The superblock after a write. Its free counts are only hints, which Linux leaves stale, so they are clamped. */
  encodeAfter(blocksTaken: number, inodesTaken: number): Buffer {
    const raw = Buffer.from(this.#raw);
    const clamp = (value: number, most: number): number => Math.max(0, Math.min(value, most));
    const freeBlocks = clamp(this.#readWide(FIELD.freeBlocks, FIELD.freeBlocksHigh) - blocksTaken, this.blockCount);
    raw.writeUInt32LE(freeBlocks % 2 ** 32, FIELD.freeBlocks);
    if (this.has('64bit')) raw.writeUInt32LE(Math.floor(freeBlocks / 2 ** 32), FIELD.freeBlocksHigh);
    raw.writeUInt32LE(clamp(raw.readUInt32LE(FIELD.freeInodes) - inodesTaken, this.inodeCount), FIELD.freeInodes);
    return this.#seal(raw);
  }

  #seal(raw: Buffer): Buffer {
    if (this.checksummed) raw.writeUInt32LE(checksumOf(raw), FIELD.checksum);
    return raw;
  }

  #readWide(low: number, high: number): number {
    return this.#raw.readUInt32LE(low) + (this.has('64bit') ? this.#raw.readUInt32LE(high) * 2 ** 32 : 0);
  }

  #checkGeometry(): void {
    const check = (what: string, possible: boolean): void => {
      if (!possible) throw damaged(`the superblock has an impossible ${what}`);
    };
    const bitmapBits = 8 * this.blockSize;
    check('block size', this.blockSize <= 64 * KiB);
    check('inode size', isPowerOfTwo(this.inodeSize, 128, this.blockSize));
    check('group descriptor size', isPowerOfTwo(this.descriptorSize, this.has('64bit') ? 64 : 32, KiB));
    check('first data block', this.firstDataBlock === (this.blockSize === KiB && !this.has('bigalloc') ? 1 : 0));
    check('group size', this.blocksPerGroup >= 8 && (this.blocksPerGroup <= bitmapBits || this.has('bigalloc')));
    check('block count', this.groupCount > 0 && this.blockCount <= 2 ** 48);
    check('number of inodes in a group', this.inodesPerGroup > 0 && this.inodesPerGroup <= bitmapBits);
    check('inode count', this.inodeCount === this.groupCount * this.inodesPerGroup);
    check('first inode', this.firstInode >= 11 && this.firstInode <= this.inodeCount);
  }
}

function checksumOf(raw: Buffer): number {
  return checksum(~0, raw.subarray(0, FIELD.checksum));
}
