import type { FileKind } from '../filesystem.ts';
import { checksum, le32 } from './checksum.ts';
import { damaged } from './errors.ts';
import { Group } from './group.ts';
import type { Metadata } from './metadata.ts';
import type { Superblock } from './superblock.ts';

export const ROOT_INODE = 2;
export const BODY_SIZE = 60;
export const MODE = { type: 0o170000, directory: 0o040000, file: 0o100000, symlink: 0o120000 } as const;

const FIELD = {
  mode: 0x00,
  size: 0x04,
  links: 0x1a,
  sectors: 0x1c,
  flags: 0x20,
  body: 0x28,
  generation: 0x64,
  attributeBlock: 0x68,
  sizeHigh: 0x6c,
  sectorsHigh: 0x74,
  attributeBlockHigh: 0x76,
  checksum: 0x7c,
  extraSize: 0x80,
  checksumHigh: 0x82,
} as const;

/** Signed seconds, and a word whose low bits count the times that they wrapped. */
const TIMES = { access: [0x08, 0x8c], change: [0x0c, 0x84], modify: [0x10, 0x88], create: [0x90, 0x94] } as const;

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

const BASE_SIZE = 128;
const EXTRA_SIZE = 32;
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
    inode.#raw.fill(0).writeUInt16LE(mode, FIELD.mode);
    if (inode.#raw.length > BASE_SIZE) inode.#raw.writeUInt16LE(EXTRA_SIZE, FIELD.extraSize);
    inode.links = 1;
    inode.stamp(now, 'access', 'change', 'modify', 'create');
    return inode;
  }

  get mode(): number {
    return this.#raw.readUInt16LE(FIELD.mode);
  }

  get kind(): FileKind {
    return KINDS[this.mode & MODE.type] ?? 'other';
  }

  get size(): number {
    const wide = this.kind === 'file' || this.#superblock.has('large_dir');
    return this.#raw.readUInt32LE(FIELD.size) + (wide ? this.#raw.readUInt32LE(FIELD.sizeHigh) * 2 ** 32 : 0);
  }

  set size(bytes: number) {
    this.#raw.writeUInt32LE(bytes % 2 ** 32, FIELD.size);
    this.#raw.writeUInt32LE(Math.floor(bytes / 2 ** 32), FIELD.sizeHigh);
  }

  get links(): number {
    return this.#raw.readUInt16LE(FIELD.links);
  }

  set links(count: number) {
    this.#raw.writeUInt16LE(count, FIELD.links);
  }

  /** The root of the block map, a short link's target, or the start of inline data. Changes to it change the inode. */
  get body(): Buffer {
    return this.#raw.subarray(FIELD.body, FIELD.body + BODY_SIZE);
  }

  /** The room for extended attributes after the last field. Changes to it change the inode. */
  get attributeArea(): Buffer {
    return this.#raw.subarray(this.#fieldsEnd);
  }

  /** The block that holds further extended attributes, or 0. */
  get attributeBlock(): number {
    const high = this.#superblock.has('64bit') ? this.#raw.readUInt16LE(FIELD.attributeBlockHigh) : 0;
    return this.#raw.readUInt32LE(FIELD.attributeBlock) + high * 2 ** 32;
  }

  /** Starts the checksum of the inode and of each block that belongs to it. */
  get checksumSeed(): number {
    const generation = this.#raw.subarray(FIELD.generation, FIELD.generation + 4);
    return checksum(this.#superblock.checksumSeed, le32(this.number), generation);
  }

  has(flag: InodeFlag): boolean {
    return (this.#raw.readUInt32LE(FIELD.flags) & FLAGS[flag]) !== 0;
  }

  setFlag(flag: InodeFlag, on: boolean): void {
    const others = this.#raw.readInt32LE(FIELD.flags) & ~FLAGS[flag];
    this.#raw.writeInt32LE(on ? others | FLAGS[flag] : others, FIELD.flags);
  }

  /** Records how many blocks the data and its map take. */
  setMappedBlocks(count: number): void {
    const sectors = ((count + Number(this.attributeBlock !== 0)) * this.#superblock.blockSize) / 512;
    this.setFlag('huge', false);
    this.#raw.writeUInt32LE(sectors % 2 ** 32, FIELD.sectors);
    this.#raw.writeUInt16LE(Math.floor(sectors / 2 ** 32), FIELD.sectorsHigh);
  }

  stamp(now: number, ...times: (keyof typeof TIMES)[]): void {
    const low = now | 0;
    for (const time of times) {
      const [seconds, extra] = TIMES[time];
      if (seconds + 4 <= this.#fieldsEnd) this.#raw.writeInt32LE(low, seconds);
      if (extra + 4 <= this.#fieldsEnd) this.#raw.writeUInt32LE(((now - low) / 2 ** 32) & 3, extra);
    }
  }

  encode(): Buffer {
    const raw = Buffer.from(this.#raw);
    if (!this.#superblock.checksummed) return raw;
    const wide = FIELD.checksumHigh + 2 <= this.#fieldsEnd;
    const store = (value: number): void => {
      raw.writeUInt16LE(value & 0xffff, FIELD.checksum);
      if (wide) raw.writeUInt16LE(value >>> 16, FIELD.checksumHigh);
    };
    store(0);
    store(checksum(this.checksumSeed, raw));
    return raw;
  }

  get #fieldsEnd(): number {
    return BASE_SIZE + (this.#raw.length > BASE_SIZE ? this.#raw.readUInt16LE(FIELD.extraSize) : 0);
  }
}
