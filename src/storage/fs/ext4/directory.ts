import type { ByteString } from '../../../../lib/bytes.ts';
import { u32le } from '../../../../lib/record.ts';
import { checkNotEncrypted } from './contents.ts';
import { DirectoryBlocks } from './directory-blocks.ts';
import {
  DIRECTORY_TYPE,
  type Entry,
  entryAt,
  findEntry,
  findRoom,
  insertEntry,
  overwriteEntry,
  readEntries,
  removeEntry,
} from './entries.ts';
import { damaged } from './errors.ts';
import { HashIndex } from './hash-index.ts';
import { dropInlineData, inlineOverflow } from './inline-data.ts';
import { type Inode, MODE } from './inode.ts';
import type { Metadata } from './metadata.ts';

/** An entry's type, by the type in the inode's mode. */
const ENTRY_TYPES: Record<number, number> = {
  [MODE.file]: 1,
  [MODE.directory]: DIRECTORY_TYPE,
  [MODE.characterDevice]: 3,
  [MODE.blockDevice]: 4,
  [MODE.fifo]: 5,
  [MODE.socket]: 6,
  [MODE.symlink]: 7,
};

/** An inline directory has no `.` and `..`: its entries follow its parent's inode number. */
const INLINE_HEADER = { parent: u32le(0) };
const INLINE_HEADER_SIZE = 4;

interface Area {
  readonly bytes: Buffer;
  /** The same bytes, to change. */
  edit(): Buffer;
}

/** Puts the entry into the first area that has room for it, and tells whether one had. */
function insertIfRoom(areas: Iterable<Area>, entry: Entry): boolean {
  for (const area of areas) {
    const room = findRoom(area.bytes, entry.name);
    if (room === undefined) continue;
    insertEntry(area.edit(), room, entry);
    return true;
  }
  return false;
}

/** A plain, hashed or inline directory. Changes stay in `inode` and `blocks` until a transaction saves them. */
export class Directory {
  readonly blocks: DirectoryBlocks;
  readonly #metadata: Metadata;

  constructor(
    metadata: Metadata,
    readonly inode: Inode,
  ) {
    checkNotEncrypted(inode);
    this.#metadata = metadata;
    this.blocks = new DirectoryBlocks(metadata, inode);
  }

  /** Makes a new inode an empty directory. */
  static create(metadata: Metadata, inode: Inode, parent: Inode): Directory {
    const directory = new Directory(metadata, inode);
    inode.links = 2;
    directory.blocks.pack(directory.blocks.append(), directory.#dots(parent.number));
    return directory;
  }

  /** With `.` and `..`. */
  entries(): Entry[] {
    const entries = Array.from(this.#areas(), (area) => readEntries(area.bytes)).flat();
    return this.inode.has('inline') ? [...this.#dots(this.parent), ...entries] : entries;
  }

  lookup(name: ByteString): number | undefined {
    const found = this.#find(name);
    return found && entryAt(found.area.bytes, found.at).inode;
  }

  get parent(): number {
    if (this.inode.has('inline')) return INLINE_HEADER.parent.read(this.inode.body);
    const { area, at } = this.#require('..');
    return entryAt(area.bytes, at).inode;
  }

  setParent(parent: Inode): void {
    if (this.inode.has('inline')) INLINE_HEADER.parent.write(this.inode.body, parent.number);
    else this.redirect('..', parent);
  }

  /** Points an existing name at another inode. */
  redirect(name: ByteString, inode: Inode): void {
    const { area, at } = this.#require(name);
    overwriteEntry(area.edit(), at, this.#entry(name, inode.number, inode.mode));
  }

  remove(name: ByteString): void {
    const { area, at } = this.#require(name);
    removeEntry(area.edit(), at);
  }

  add(name: ByteString, inode: Inode): void {
    const { blocks } = this;
    const entry = this.#entry(name, inode.number, inode.mode);
    // An index that is not kept up must not be trusted if dir_index is turned on again.
    this.inode.setFlag('index', blocks.isIndexed);
    if (this.#insertInRoom(entry)) return;
    if (this.inode.has('inline')) {
      this.#moveToBlock();
      if (insertIfRoom([this.#blockArea(0)], entry)) return;
    }
    if (blocks.isIndexed) {
      new HashIndex(blocks).insert(entry);
    } else if (blocks.count === 1 && this.#metadata.superblock.has('dir_index')) {
      HashIndex.create(blocks).insert(entry);
    } else {
      blocks.pack(blocks.append(), [entry]);
    }
  }

  /** Whether there was room without growing. In an indexed directory only the name's first leaf counts. */
  #insertInRoom(entry: Entry): boolean {
    const [leaf] = this.blocks.isIndexed ? this.#areas(entry.name) : [];
    return insertIfRoom(leaf ? [leaf] : this.#areas(), entry);
  }

  #moveToBlock(): void {
    const entries = this.entries();
    dropInlineData(this.inode);
    this.inode.setFlag('extents', false);
    this.inode.size = 0;
    this.blocks.pack(this.blocks.append(), entries);
  }

  #entry(name: ByteString, inode: number, mode: number): Entry {
    const type = this.#metadata.superblock.has('filetype') ? ENTRY_TYPES[mode & MODE.type] : undefined;
    return { name, inode, type: type ?? 0 };
  }

  #dots(parent: number): Entry[] {
    return [this.#entry('.', this.inode.number, MODE.directory), this.#entry('..', parent, MODE.directory)];
  }

  #find(name: ByteString): { area: Area; at: number } | undefined {
    for (const area of this.#areas(name)) {
      const at = findEntry(area.bytes, name);
      if (at !== undefined) return { area, at };
    }
    return undefined;
  }

  #require(name: ByteString): { area: Area; at: number } {
    const found = this.#find(name);
    if (!found) throw damaged(`directory ${this.inode.number} has lost its entry ${name}`);
    return found;
  }

  /** The areas that may hold `name`, or all of them. */
  *#areas(name?: ByteString): Generator<Area> {
    const { blocks, inode } = this;
    if (inode.has('inline')) {
      for (const bytes of [inode.body.subarray(INLINE_HEADER_SIZE), inlineOverflow(inode)]) {
        yield { bytes, edit: () => bytes };
      }
    } else if (name === '..') {
      yield this.#blockArea(0);
    } else if (name !== undefined && blocks.isIndexed && !inode.has('casefold')) {
      for (const leaf of new HashIndex(blocks).leaves(name)) yield this.#blockArea(leaf);
    } else {
      for (const [logical, block] of blocks.all()) yield this.#blockArea(logical, block);
    }
  }

  #blockArea(logical: number, block = this.blocks.read(logical)): Area {
    const { blocks } = this;
    return { bytes: blocks.entryArea(logical, block), edit: () => blocks.entryArea(logical, blocks.edit(logical)) };
  }
}
