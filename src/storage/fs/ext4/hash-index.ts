import type { ByteString } from '../../../../lib/bytes.ts';
import type { DirectoryBlocks } from './directory-blocks.ts';
import { type Entry, entrySize, packEntries, packedSize, readEntries } from './entries.ts';
import { damaged, noSpace } from './errors.ts';
import { type Link, linkCapacity, ROOT, readLinks, writeLinks } from './index-node.ts';
import { hashName } from './name-hash.ts';
import type { Superblock } from './superblock.ts';

const INFO_LENGTH = 8;

/** A node on the way from the root to a leaf, and the link that was followed out of it. */
interface Step {
  readonly logical: number;
  readonly links: readonly Link[];
  readonly position: number;
  readonly parent: Step | undefined;
}

/** The tree that finds a name's block in a large directory by the name's hash. */
export class HashIndex {
  readonly #blocks: DirectoryBlocks;
  readonly #superblock: Superblock;
  readonly #algorithm: number;
  /** The levels of nodes below the root. */
  readonly #depth: number;
  readonly #maxDepth: number;

  constructor(blocks: DirectoryBlocks) {
    const root = blocks.read(0);
    this.#blocks = blocks;
    this.#superblock = blocks.metadata.superblock;
    this.#algorithm = root.readUInt8(ROOT.algorithm);
    this.#depth = root.readUInt8(ROOT.depth);
    this.#maxDepth = this.#superblock.has('large_dir') ? 2 : 1;
    if (root[ROOT.infoLength] !== INFO_LENGTH || this.#depth > this.#maxDepth) {
      throw damaged(`the index of directory ${blocks.inode.number} has a bad root`);
    }
  }

  /** Turns a directory of one block into a root and one leaf. */
  static create(blocks: DirectoryBlocks): HashIndex {
    const { superblock } = blocks.metadata;
    const entries = readEntries(blocks.entryArea(0, blocks.read(0)));
    if (entries[0]?.name !== '.' || entries[1]?.name !== '..') {
      throw damaged(`directory ${blocks.inode.number} does not start with . and ..`);
    }
    const leaf = blocks.append();
    blocks.pack(leaf, entries.slice(2));
    const root = blocks.edit(0);
    packEntries(root, entries.slice(0, 2));
    root[ROOT.algorithm] = superblock.defaultHash;
    root[ROOT.infoLength] = INFO_LENGTH;
    writeLinks(superblock, 0, root, [{ hash: 0, block: leaf }]);
    blocks.inode.setFlag('index', true);
    return new HashIndex(blocks);
  }

  /** The blocks that may hold `name`: one, unless names with its hash were split over several. */
  *leaves(name: ByteString): Generator<number> {
    for (const { leaf } of this.#search(this.#hash(name), 0, this.#depth, undefined, new Set([0]))) yield leaf;
  }

  /** Adds an entry by writing its leaf afresh, as two leaves if need be. */
  insert(entry: Entry): void {
    const blocks = this.#blocks;
    const [found] = this.#search(this.#hash(entry.name), 0, this.#depth, undefined, new Set([0]));
    if (!found) throw damaged(`the index of directory ${blocks.inode.number} leads nowhere`);
    const entries = [...readEntries(blocks.entryArea(found.leaf, blocks.read(found.leaf))), entry];
    const size = packedSize(entries);
    if (size <= blocks.capacity) {
      blocks.pack(found.leaf, entries);
      return;
    }
    const sorted = entries.map((each) => ({ ...each, hash: this.#hash(each.name) })).sort((a, b) => a.hash - b.hash);
    let lowerSize = 0;
    const middle = sorted.findIndex(({ name }) => {
      lowerSize += entrySize(name.length);
      return lowerSize > size / 2;
    });
    const block = blocks.append();
    blocks.pack(found.leaf, sorted.slice(0, middle));
    blocks.pack(block, sorted.slice(middle));
    const hash = sorted[middle]?.hash ?? 0;
    this.#link(found.step, { hash: hash === sorted[middle - 1]?.hash ? hash + 1 : hash, block });
  }

  #hash(name: ByteString): number {
    return hashName(this.#superblock, this.#algorithm, name);
  }

  *#search(
    hash: number,
    logical: number,
    depth: number,
    parent: Step | undefined,
    seen: Set<number>,
  ): Generator<{ leaf: number; step: Step }> {
    const links = readLinks(this.#superblock, logical, this.#blocks.read(logical));
    let position = links.findLastIndex((link) => link.hash <= hash);
    do {
      const child = links[position]?.block ?? 0;
      if (seen.has(child)) throw damaged(`the index of directory ${this.#blocks.inode.number} has a loop`);
      seen.add(child);
      const step = { logical, links, position, parent };
      if (depth === 0) yield { leaf: child, step };
      else yield* this.#search(hash, child, depth - 1, step, seen);
    } while (links[++position]?.hash === hash + 1);
  }

  /** Adds a link after the one that `step` followed. A full node splits, and a full root moves a level down. */
  #link({ logical, links: before, position, parent }: Step, link: Link): void {
    const links = before.toSpliced(position + 1, 0, link);
    if (links.length <= linkCapacity(this.#superblock, logical)) {
      this.#write(logical, links);
    } else if (parent) {
      const upper = links.splice(links.length >> 1);
      this.#write(logical, links);
      this.#link(parent, { hash: upper[0]?.hash ?? 0, block: this.#appendNode(upper) });
    } else {
      if (this.#depth === this.#maxDepth) throw noSpace('the index of the directory is full');
      this.#write(0, [{ hash: 0, block: this.#appendNode(links) }]);
      this.#blocks.edit(0)[ROOT.depth] = this.#depth + 1;
    }
  }

  #appendNode(links: readonly Link[]): number {
    const logical = this.#blocks.append();
    packEntries(this.#blocks.edit(logical), []);
    this.#write(logical, links);
    return logical;
  }

  #write(logical: number, links: readonly Link[]): void {
    writeLinks(this.#superblock, logical, this.#blocks.edit(logical), links);
  }
}
