import type { ByteString } from '../../../../lib/bytes.ts';
import type { DirectoryBlocks } from './directory-blocks.ts';
import { type Entry, entrySize, packEntries, packedSize, readEntries } from './entries.ts';
import { damaged, noSpace } from './errors.ts';
import { type Link, linkCapacity, ROOT, readLinks, writeLinks } from './index-node.ts';
import { hashName } from './name-hash.ts';
import type { Superblock } from './superblock.ts';

const INFO_LENGTH = 8;

/** A node on the way from the root to a leaf, and the link that was followed out of it. */
interface VisitedNode {
  readonly logical: number;
  readonly links: readonly Link[];
  readonly position: number;
  readonly parent: VisitedNode | undefined;
}

interface FoundLeaf {
  readonly leaf: number;
  readonly node: VisitedNode;
}

interface Search {
  readonly hash: number;
  /** The blocks that it has been to. */
  readonly seen: Set<number>;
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
    this.#algorithm = ROOT.hashVersion.read(root);
    this.#depth = ROOT.indirectLevels.read(root);
    this.#maxDepth = this.#superblock.has('large_dir') ? 2 : 1;
    if (ROOT.infoLength.read(root) !== INFO_LENGTH || this.#depth > this.#maxDepth) {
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
    ROOT.hashVersion.write(root, superblock.defaultHash);
    ROOT.infoLength.write(root, INFO_LENGTH);
    writeLinks(superblock, 0, root, [{ hash: 0, block: leaf }]);
    blocks.inode.setFlag('index', true);
    return new HashIndex(blocks);
  }

  /** The blocks that may hold `name`: one, unless names with its hash were split over several. */
  *leaves(name: ByteString): Generator<number> {
    for (const { leaf } of this.#search(name)) yield leaf;
  }

  /** Adds an entry by writing its leaf afresh, as two leaves if need be. */
  insert(entry: Entry): void {
    const blocks = this.#blocks;
    const [found] = this.#search(entry.name);
    if (!found) throw damaged(`the index of directory ${blocks.inode.number} leads nowhere`);
    const area = blocks.entryArea(found.leaf, blocks.read(found.leaf));
    const entries = [...readEntries(area), entry];
    if (packedSize(entries) <= blocks.capacity) blocks.pack(found.leaf, entries);
    else this.#splitLeaf(found, entries);
  }

  /** Keeps the half of `entries` with the lower hashes in the leaf, and gives the others a new one. */
  #splitLeaf({ leaf, node }: FoundLeaf, entries: readonly Entry[]): void {
    const blocks = this.#blocks;
    const sorted = entries.map((entry) => ({ ...entry, hash: this.#hash(entry.name) }));
    sorted.sort((a, b) => a.hash - b.hash);
    const size = packedSize(entries);
    let lowerSize = 0;
    const middle = sorted.findIndex(({ name }) => {
      lowerSize += entrySize(name.length);
      return lowerSize > size / 2;
    });
    const block = blocks.append();
    blocks.pack(leaf, sorted.slice(0, middle));
    blocks.pack(block, sorted.slice(middle));
    const hash = sorted[middle]?.hash ?? 0;
    const isInBothLeaves = hash === sorted[middle - 1]?.hash;
    this.#link(node, { hash: isInBothLeaves ? hash + 1 : hash, block });
  }

  #hash(name: ByteString): number {
    return hashName(this.#superblock, this.#algorithm, name);
  }

  #search(name: ByteString): Generator<FoundLeaf> {
    return this.#descend({ hash: this.#hash(name), seen: new Set([0]) }, 0, this.#depth, undefined);
  }

  /** The leaves for the hash below the node in block `logical`, which has `depth` more levels of nodes below it. */
  *#descend(search: Search, logical: number, depth: number, parent: VisitedNode | undefined): Generator<FoundLeaf> {
    const { hash, seen } = search;
    const links = readLinks(this.#superblock, logical, this.#blocks.read(logical));
    let position = links.findLastIndex((link) => link.hash <= hash);
    do {
      const child = links[position]?.block ?? 0;
      if (seen.has(child)) throw damaged(`the index of directory ${this.#blocks.inode.number} has a loop`);
      seen.add(child);
      const node = { logical, links, position, parent };
      if (depth === 0) yield { leaf: child, node };
      else yield* this.#descend(search, child, depth - 1, node);
      position++;
    } while (links[position]?.hash === hash + 1);
  }

  /** Adds a link after the one that was followed out of the node. A full node splits, and a full root moves down. */
  #link({ logical, links: before, position, parent }: VisitedNode, link: Link): void {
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
      ROOT.indirectLevels.write(this.#blocks.edit(0), this.#depth + 1);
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
