import { Bitmap, FREE_COUNT } from './bitmap.ts';
import { damaged, noSpace } from './errors.ts';
import { type BitmapKind, type BlockRange, Group } from './group.ts';
import type { Inode } from './inode.ts';
import type { Metadata } from './metadata.ts';

export interface Write {
  readonly offset: number;
  readonly bytes: Uint8Array;
}

/** Takes and frees blocks and inodes, in memory. */
export class Allocator {
  /** How many more are in use than at the start. */
  readonly taken = { block: 0, inode: 0 };
  readonly #metadata: Metadata;
  readonly #groups = new Map<number, Group>();
  readonly #bitmaps = { block: new Map<number, Bitmap>(), inode: new Map<number, Bitmap>() };
  readonly #changed = new Set<Bitmap>();
  /** Where the search for blocks goes on, so that a file's blocks follow each other. */
  #blockGroup: number | undefined;
  #fullGroups = 0;

  constructor(metadata: Metadata) {
    this.#metadata = metadata;
  }

  /** The next free stretch for `owner`, of up to `most` blocks. Undefined when none is left. */
  takeBlocks(owner: Inode, most: number): BlockRange | undefined {
    const { groupCount } = this.#metadata.superblock;
    this.#blockGroup ??= this.#groupOf(owner).index;
    for (; this.#fullGroups < groupCount; this.#fullGroups++) {
      const group = this.#group((this.#blockGroup + this.#fullGroups) % groupCount);
      const taken = this.#take(group, 'block', most);
      if (taken) return { physical: group.firstBlock + taken.first, count: taken.count };
    }
    return undefined;
  }

  /** The number of a free inode, near `parent` if there is one. */
  takeInode(parent: Inode, isDirectory: boolean): number {
    const { groupCount, inodesPerGroup, firstInode } = this.#metadata.superblock;
    const start = this.#groupOf(parent).index;
    for (let tried = 0; tried < groupCount; tried++) {
      const group = this.#group((start + tried) % groupCount);
      const taken = this.#take(group, 'inode', 1);
      if (!taken) continue;
      const number = group.index * inodesPerGroup + taken.first + 1;
      if (number < firstInode) throw damaged(`the reserved inode ${number} is marked as free`);
      if (isDirectory) group.set('usedDirsCount', group.get('usedDirsCount') + 1);
      group.set('itableUnused', Math.min(group.get('itableUnused'), inodesPerGroup - taken.first - 1));
      return number;
    }
    throw noSpace('every inode is in use');
  }

  releaseBlocks({ physical, count }: BlockRange): void {
    const { firstDataBlock, blocksPerGroup } = this.#metadata.superblock;
    for (let block = physical; block < physical + count; ) {
      const group = this.#group(Math.floor((block - firstDataBlock) / blocksPerGroup));
      const end = Math.min(physical + count, group.firstBlock + blocksPerGroup);
      this.#edit(group, 'block').release(block - group.firstBlock, end - block);
      block = end;
    }
    this.taken.block -= count;
  }

  releaseInode(inode: Inode): void {
    const group = this.#groupOf(inode);
    this.#edit(group, 'inode').release((inode.number - 1) % this.#metadata.superblock.inodesPerGroup, 1);
    if (inode.kind === 'directory') group.set('usedDirsCount', Math.max(group.get('usedDirsCount') - 1, 0));
    this.taken.inode--;
  }

  /** What changed since the last call. Bitmaps go first, since a descriptor may declare one initialised. */
  takeChanges(): [bitmaps: Write[], descriptors: Write[]] {
    const bitmaps = [...this.#changed];
    const groups = [...new Set(bitmaps.map((bitmap) => bitmap.group))];
    this.#changed.clear();
    const encode = (each: Bitmap | Group): Write => ({ offset: each.offset, bytes: each.encode() });
    return [bitmaps.map(encode), groups.map(encode)];
  }

  #take(group: Group, kind: BitmapKind, most: number): { first: number; count: number } | undefined {
    if (group.get(FREE_COUNT[kind]) === 0) return undefined;
    const taken = this.#edit(group, kind).take(most);
    this.taken[kind] += taken?.count ?? 0;
    // As in Linux, a group whose inodes are in use has a block bitmap too.
    if (kind === 'inode' && group.isUninitialised('block')) this.#edit(group, 'block');
    return taken;
  }

  #edit(group: Group, kind: BitmapKind): Bitmap {
    const bitmap = this.#bitmaps[kind].get(group.index) ?? new Bitmap(this.#metadata, group, kind);
    this.#bitmaps[kind].set(group.index, bitmap);
    this.#changed.add(bitmap);
    return bitmap;
  }

  #groupOf(inode: Inode): Group {
    return this.#group(Math.floor((inode.number - 1) / this.#metadata.superblock.inodesPerGroup));
  }

  #group(index: number): Group {
    let group = this.#groups.get(index);
    if (!group) {
      group = new Group(this.#metadata, index);
      group.verify();
      this.#groups.set(index, group);
    }
    return group;
  }
}
