import { damaged } from './errors.ts';
import { appendExtent, type Extent, type StoreNode } from './extent.ts';
import { buildExtentTree, MAX_EXTENT_BLOCKS, walkExtentTree } from './extent-tree.ts';
import type { BlockRange } from './group.ts';
import { buildIndirectTree, maxIndirectBlocks, walkIndirectTree } from './indirect-tree.ts';
import { BODY_SIZE, type Inode } from './inode.ts';
import type { Metadata } from './metadata.ts';
import type { Superblock } from './superblock.ts';

/** Where a file's blocks are, whether an extent tree or indirect blocks say so. */
export interface BlockMap {
  readonly extents: Extent[];
  /** The blocks that the map itself takes. */
  readonly nodes: BlockRange[];
}

export function isShortLink(inode: Inode): boolean {
  return inode.kind === 'symlink' && inode.size < BODY_SIZE;
}

export function maxMappedBytes(superblock: Superblock, usesExtents: boolean): number {
  const blocks = usesExtents ? MAX_EXTENT_BLOCKS : Math.min(maxIndirectBlocks(superblock), MAX_EXTENT_BLOCKS);
  return blocks * superblock.blockSize;
}

/** The map of at least the logical blocks from `start` up to `end`. */
export function readBlockMap(metadata: Metadata, inode: Inode, start = 0, end = Infinity): BlockMap {
  const extents: Extent[] = [];
  if (inode.kind === 'other' || inode.has('inline') || isShortLink(inode)) return { extents, nodes: [] };
  const { superblock, volume } = metadata;
  const nodes = new Set<number>();
  const mayShare = inode.kind === 'file' && superblock.has('shared_blocks');
  let blocksLeft = mayShare ? Infinity : volume.size / superblock.blockSize;
  let next = 0;
  const walk = inode.has('extents') ? walkExtentTree : walkIndirectTree;
  walk(superblock, inode, {
    start,
    end,
    extent(extent) {
      if (extent.count === 0 || extent.logical < next || extent.logical + extent.count > MAX_EXTENT_BLOCKS) {
        throw damaged(`inode ${inode.number} has extents that are empty, too long or out of order`);
      }
      metadata.checkRange(extent.physical, extent.count);
      blocksLeft -= extent.count;
      if (blocksLeft < 0) throw damaged(`inode ${inode.number} has more blocks than the volume`);
      next = extent.logical + extent.count;
      appendExtent(extents, extent);
    },
    node(block) {
      if (nodes.has(block)) throw damaged(`the block map of inode ${inode.number} has a loop`);
      nodes.add(block);
      return metadata.block(block);
    },
  });
  return { extents, nodes: Array.from(nodes, (physical) => ({ physical, count: 1 })) };
}

/**
 * Gives the inode a whole new map of `extents`, which are in file order. The old map is not touched, so that writing
 * the inode switches over in one step.
 */
export function writeBlockMap(
  superblock: Superblock,
  inode: Inode,
  extents: readonly Extent[],
  store: StoreNode,
): void {
  const joined: Extent[] = [];
  for (const extent of extents) appendExtent(joined, extent);
  let blocks = joined.reduce((total, extent) => total + extent.count, 0);
  inode.body.fill(0);
  inode.setFlag('extents', superblock.has('extent'));
  const build = inode.has('extents') ? buildExtentTree : buildIndirectTree;
  build(superblock, inode, joined, (node) => {
    blocks++;
    return store(node);
  });
  inode.setMappedBlocks(blocks);
}
