import type { Extent, MapVisitor, StoreNode } from './extent.ts';
import type { Inode } from './inode.ts';
import type { Superblock } from './superblock.ts';

const POINTER_SIZE = 4;
const DIRECT_POINTERS = 12;

/** For each pointer in the inode, how many levels of pointer blocks lie between it and the data. */
const LEVELS = [...Array<number>(DIRECT_POINTERS).fill(0), 1, 2, 3];

/** How many blocks of a file lie behind one pointer of this level. */
const spanOf = (superblock: Superblock, level: number): number => (superblock.blockSize / POINTER_SIZE) ** level;

export function maxIndirectBlocks(superblock: Superblock): number {
  return LEVELS.reduce((total, level) => total + spanOf(superblock, level), 0);
}

export function walkIndirectTree(superblock: Superblock, inode: Inode, visitor: MapVisitor): void {
  const walk = (physical: number, level: number, logical: number): void => {
    if (physical === 0) return;
    if (level === 0) {
      visitor.extent({ logical, physical, count: 1 });
      return;
    }
    const node = visitor.node(physical);
    const span = spanOf(superblock, level - 1);
    const first = Math.max(0, Math.floor((visitor.start - logical) / span));
    const end = Math.min(node.length / POINTER_SIZE, (visitor.end - logical) / span);
    for (let slot = first; slot < end; slot++) {
      walk(node.readUInt32LE(slot * POINTER_SIZE), level - 1, logical + slot * span);
    }
  };
  const { body } = inode;
  let logical = 0;
  for (const [slot, level] of LEVELS.entries()) {
    const next = logical + spanOf(superblock, level);
    if (next > visitor.start && logical < visitor.end) walk(body.readUInt32LE(slot * POINTER_SIZE), level, logical);
    logical = next;
  }
}

/** Builds the pointer blocks of ext2 and ext3 for `extents`, with the first pointers in the inode. */
export function buildIndirectTree(superblock: Superblock, inode: Inode, extents: Extent[], store: StoreNode): void {
  let index = 0;
  const build = (level: number, logical: number): number => {
    const extent = extents[index];
    if (!extent || extent.logical >= logical + spanOf(superblock, level)) return 0;
    if (level === 0) {
      if (logical === extent.logical + extent.count - 1) index++;
      return extent.physical + logical - extent.logical;
    }
    const node = Buffer.alloc(superblock.blockSize);
    const span = spanOf(superblock, level - 1);
    for (let slot = 0; slot < node.length / POINTER_SIZE; slot++) {
      const pointer = build(level - 1, logical + slot * span);
      node.writeUInt32LE(pointer, slot * POINTER_SIZE);
    }
    return store(node);
  };
  let logical = 0;
  for (const [slot, level] of LEVELS.entries()) {
    inode.body.writeUInt32LE(build(level, logical), slot * POINTER_SIZE);
    logical += spanOf(superblock, level);
  }
}
