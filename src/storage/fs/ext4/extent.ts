import type { BlockRange } from './group.ts';

/** Blocks that follow each other both in the file (`logical`) and on the volume (`physical`). */
export interface Extent extends BlockRange {
  readonly logical: number;
  /** Allocated ahead of use: it reads as zeros. */
  readonly unwritten?: boolean;
}

/** Receives a block map in file order, as its tree is walked. */
export interface MapVisitor {
  /** The logical blocks of interest, `end` excluded. Branches outside them are not read. */
  readonly start: number;
  readonly end: number;
  extent(extent: Extent): void;
  /** Reads a block of the tree itself. */
  node(block: number): Buffer;
}

/** Gives a new block of a map's tree a place on the volume, and returns its number. */
export type StoreNode = (node: Buffer) => number;

/** Adds `extent` to a list in file order, joining it to the last one if it continues that. */
export function appendExtent(extents: Extent[], extent: Extent): void {
  const last = extents.at(-1);
  const continues =
    last &&
    last.logical + last.count === extent.logical &&
    last.physical + last.count === extent.physical &&
    !last.unwritten === !extent.unwritten;
  if (continues) extents[extents.length - 1] = { ...last, count: last.count + extent.count };
  else extents.push(extent);
}

/** The parts of `extents` from the logical block `start` up to `end`. */
export function sliceExtents(extents: readonly Extent[], start: number, end = Infinity): Extent[] {
  const slices: Extent[] = [];
  for (const extent of extents) {
    const logical = Math.max(extent.logical, start);
    const count = Math.min(extent.logical + extent.count, end) - logical;
    if (count === extent.count) {
      slices.push(extent);
    } else if (count > 0) {
      const physical = extent.physical + logical - extent.logical;
      slices.push({ ...extent, logical, physical, count });
    }
  }
  return slices;
}

/** Puts one block into a list in file order, and returns the block that it replaces, if any. */
export function remapBlock(extents: Extent[], block: Extent): Extent[] {
  const { logical } = block;
  const index = extents.findLastIndex((extent) => extent.logical <= logical);
  const around = index < 0 ? [] : extents.slice(index, index + 1);
  const pieces = [...sliceExtents(around, 0, logical), block, ...sliceExtents(around, logical + 1)];
  extents.splice(Math.max(index, 0), around.length, ...pieces);
  return sliceExtents(around, logical, logical + 1);
}
