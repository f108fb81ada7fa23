import { type Field, i32le, raw, u16le, u32le } from '../../../../lib/record.ts';
import type { FileKind } from '../filesystem.ts';
import { checksum, le32 } from './checksum.ts';
import { damaged } from './errors.ts';
import { Group } from './group.ts';
import type { Metadata } from './metadata.ts';
import { split } from './split-field.ts';
import { BASE_INODE_SIZE, type Superblock } from './superblock.ts';

export const ROOT_INODE = 2;
export const BODY_SIZE = 60;

/** `type` is the mask for the others. */
export const MODE = {
  type: 0o170000,
  fifo: 0o010000,
  characterDevice: 0o020000,
  directory: 0o040000,
  blockDevice: 0o060000,
  file: 0o100000,
  symlink: 0o120000,
  socket: 0o140000,
} as const;

const INODE = {
  mode: u16le(0x00),
  size: split(u32le(0x04), u32le(0x6c)),
  atime: i32le(0x08),
  ctime: i32le(0x0c),
  mtime: i32le(0x10),
  linksCount: u16le(0x1a),
  blocks: split(u32le(0x1c), u16le(0x74)),
  flags: u32le(0x20),
  block: raw(0x28, BODY_SIZE),
  generation: raw(0x64, 4),
  fileAcl: split(u32le(0x68), u16le(0x76)),
  checksum: split(u16le(0x7c), u16le(0x82)),
  // What lies from here on exists only in a large inode, and only as far as `extraIsize` reaches.
  extraIsize: u16le(0x80),
  ctimeExtra: u32le(0x84),
  mtimeExtra: u32le(0x88),
  atimeExtra: u32le(0x8c),
  crtime: i32le(0x90),
  crtimeExtra: u32le(0x94),
};

/** Signed seconds, and a word whose low bits count the times that they wrapped. */
const TIMES = {
  access: { seconds: INODE.atime, extra: INODE.atimeExtra },
  change: { seconds: INODE.ctime, extra: INODE.ctimeExtra },
  modify: { seconds: INODE.mtime, extra: INODE.mtimeExtra },
  create: { seconds: INODE.crtime, extra: INODE.crtimeExtra },
};
const EPOCH_MASK = 3;

const FLAGS = {
  immutable: 0x10,
  'append-only': 0x20,
  encrypt: 0x800,
  index: 0x1000,
  huge: 0x40000,
  extents: 0x80000,
  verity: 0x100000,
  inline: 0x10000000,
  casefold: 0x40000000,
} as const;

/** The `extraIsize` of a new inode. */
const EXTRA_SIZE = 32;
/** What `blocks` counts in, unless the inode is `huge`. */
const BLOCKS_UNIT = 512;
const KINDS: Record<number, FileKind> = {
  [MODE.file]: 'file',
  [MODE.directory]: 'directory',
  [MODE.symlink]: 'symlink',
};

export type InodeFlag = keyof typeof FLAGS;

/** Changes stay in this object until it is encoded and written. */
export class Inode {
  /** On the volume. */
  readonly offset: number;
  readonly #superblock: Superblock;
  readonly #raw: Buffer;

  private constructor(
    metadata: Metadata,
    readonly number: number,
  ) {
    this.#superblock = metadata.superblock;
    const { inodesPerGroup, inodeSize, blockSize } = this.#superblock;
    const table = new Group(metadata, Math.floor((number - 1) / inodesPerGroup)).get('inodeTable');
    metadata.checkRange(table, 1);
    this.offset = table * blockSize + ((number - 1) % inodesPerGroup) * inodeSize;
    this.#raw = metadata.record(this.offset, inodeSize);
  }

  /** The inode that a directory entry names. */
  static read(metadata: Metadata, number: number): Inode {
    const { superblock } = metadata;
    if (number > superblock.inodeCount || (number < superblock.firstInode && number !== ROOT_INODE)) {
      throw damaged(`a directory names the impossible inode ${number}`);
    }
    const inode = new Inode(metadata, number);
    if (inode.links === 0) throw damaged(`a directory names the deleted inode ${number}`);
    if (inode.#fieldsEnd > superblock.inodeSize) throw damaged(`inode ${number} has fields past its end`);
    superblock.verify(`inode ${number}`, () => inode.encode().equals(inode.#raw));
    return inode;
  }

  /** An empty inode with one link, owned by root. */
  static create(metadata: Metadata, number: number, mode: number, now: number): Inode {
    const inode = new Inode(metadata, number);
    inode.#raw.fill(0);
    INODE.mode.write(inode.#raw, mode);
    if (inode.#raw.length > BASE_INODE_SIZE) INODE.extraIsize.write(inode.#raw, EXTRA_SIZE);
    inode.links = 1;
    inode.stamp(now, 'access', 'change', 'modify', 'create');
    return inode;
  }

  get mode(): number {
    return INODE.mode.read(this.#raw);
  }

  get kind(): FileKind {
    return KINDS[this.mode & MODE.type] ?? 'other';
  }

  get size(): number {
    const wide = this.kind === 'file' || this.#superblock.has('large_dir');
    return (wide ? INODE.size : INODE.size.low).read(this.#raw);
  }

  set size(bytes: number) {
    INODE.size.write(this.#raw, bytes);
  }

  get links(): number {
    return INODE.linksCount.read(this.#raw);
  }

  set links(count: number) {
    INODE.linksCount.write(this.#raw, count);
  }

  /** The root of the block map, a short link's target, or the start of inline data. Changes to it change the inode. */
  get body(): Buffer {
    return INODE.block.read(this.#raw);
  }

  /** The room for extended attributes after the last field. Changes to it change the inode. */
  get attributeArea(): Buffer {
    return this.#raw.subarray(this.#fieldsEnd);
  }

  /** The block that holds further extended attributes, or 0. */
  get attributeBlock(): number {
    return (this.#superblock.has('64bit') ? INODE.fileAcl : INODE.fileAcl.low).read(this.#raw);
  }

  /** Starts the checksum of the inode and of each block that belongs to it. */
  get checksumSeed(): number {
    return checksum(this.#superblock.checksumSeed, le32(this.number), INODE.generation.read(this.#raw));
  }

  has(flag: InodeFlag): boolean {
    return (INODE.flags.read(this.#raw) & FLAGS[flag]) !== 0;
  }

  setFlag(flag: InodeFlag, on: boolean): void {
    const before = INODE.flags.read(this.#raw);
    const after = on ? before | FLAGS[flag] : before & ~FLAGS[flag];
    INODE.flags.write(this.#raw, after >>> 0);
  }

  /** Records how many blocks the data and its map take. */
  setMappedBlocks(count: number): void {
    const blocks = this.attributeBlock === 0 ? count : count + 1;
    this.setFlag('huge', false);
    INODE.blocks.write(this.#raw, (blocks * this.#superblock.blockSize) / BLOCKS_UNIT);
  }

  stamp(now: number, ...times: (keyof typeof TIMES)[]): void {
    const wrapped = now | 0;
    const epoch = ((now - wrapped) / 2 ** 32) & EPOCH_MASK;
    for (const time of times) {
      const { seconds, extra } = TIMES[time];
      if (this.#holds(seconds)) seconds.write(this.#raw, wrapped);
      if (this.#holds(extra)) extra.write(this.#raw, epoch);
    }
  }

  encode(): Buffer {
    const bytes = Buffer.from(this.#raw);
    if (!this.#superblock.checksummed) return bytes;
    const field = this.#holds(INODE.checksum.high) ? INODE.checksum : INODE.checksum.low;
    field.write(bytes, 0);
    field.write(bytes, checksum(this.checksumSeed, bytes));
    return bytes;
  }

  #holds({ offset, size }: Field<number>): boolean {
    return offset + size <= this.#fieldsEnd;
  }

  get #fieldsEnd(): number {
    if (this.#raw.length <= BASE_INODE_SIZE) return BASE_INODE_SIZE;
    return BASE_INODE_SIZE + INODE.extraIsize.read(this.#raw);
  }
}
