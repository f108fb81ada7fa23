import type { Extent, MapVisitor, StoreNode } from './extent.ts';
import type { Inode } from './inode.ts';
import type { Superblock } from './superblock.ts';

/** For each pointer in the inode, how many levels of pointer blocks lie between it and the data. */
const LEVELS = [...Array<number>(12).fill(0), 1, 2, 3];

const spanOf = (superblock: Superblock, level: number): number => (superblock.blockSize / 4) ** level;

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
    const end = Math.min(node.length / 4, (visitor.end - logical) / span);
    for (let slot = Math.max(0, Math.floor((visitor.start - logical) / span)); slot < end; slot++) {
      walk(node.readUInt32LE(slot * 4), level - 1, logical + slot * span);
    }
  };
  const { body } = inode;
  let logical = 0;
  for (const [slot, level] of LEVELS.entries()) {
    const next = logical + spanOf(superblock, level);
    if (next > visitor.start && logical < visitor.end) walk(body.readUInt32LE(slot * 4), level, logical);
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
    for (let slot = 0; slot < node.length / 4; slot++)
      node.writeUInt32LE(build(level - 1, logical + slot * span), slot * 4);
    return store(node);
  };
  let logical = 0;
  for (const [slot, level] of LEVELS.entries()) {
    inode.body.writeUInt32LE(build(level, logical), slot * 4);
    logical += spanOf(superblock, level);
  }
}
