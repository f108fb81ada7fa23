import { u16le, u32le } from '../../../../lib/record.ts';
import { checksum } from './checksum.ts';
import { damaged } from './errors.ts';
import type { Extent, MapVisitor, StoreNode } from './extent.ts';
import type { Inode } from './inode.ts';
import { split } from './split-field.ts';
import type { Superblock } from './superblock.ts';

const MAGIC = 0xf30a;

// A node is a header, room for `max` records, and a tail unless it is the root. The records of a leaf are extents, and
// those of any other node are indexes. Both begin with the first logical block that they cover.
const HEADER = { magic: u16le(0), entries: u16le(2), max: u16le(4), depth: u16le(6) };
const FIRST_BLOCK = u32le(0);
const EXTENT = { block: FIRST_BLOCK, len: u16le(4), start: split(u32le(8), u16le(6)) };
const INDEX = { block: FIRST_BLOCK, leaf: split(u32le(4), u16le(8)) };
const TAIL = { checksum: u32le(0) };
/** Of the header too. */
const RECORD_SIZE = 12;

const MAX_DEPTH = 32;
/** A length above this marks an unwritten extent. */
const MAX_LENGTH = 0x8000;

export const MAX_EXTENT_BLOCKS = 2 ** 32 - 1;

const capacityOf = (size: number): number => Math.floor(size / RECORD_SIZE) - 1;
const tailOffset = (node: Buffer): number => RECORD_SIZE * (1 + HEADER.max.read(node));
const checksumOf = (inode: Inode, node: Buffer): number =>
  checksum(inode.checksumSeed, node.subarray(0, tailOffset(node)));

export function walkExtentTree(superblock: Superblock, inode: Inode, visitor: MapVisitor): void {
  const name = `the extent tree of inode ${inode.number}`;
  const walk = (node: Buffer, depth: number, isRoot: boolean): void => {
    const count = HEADER.entries.read(node);
    const capacity = HEADER.max.read(node);
    if (HEADER.magic.read(node) !== MAGIC || count > capacity || capacity > capacityOf(node.length)) {
      throw damaged(`${name} has a bad header`);
    }
    if (HEADER.depth.read(node) !== depth || depth > MAX_DEPTH) throw damaged(`${name} has a bad depth`);
    if (!isRoot) superblock.verify(name, () => TAIL.checksum.read(node, tailOffset(node)) === checksumOf(inode, node));
    for (let index = 1; index <= count; index++) {
      const at = index * RECORD_SIZE;
      if (FIRST_BLOCK.read(node, at) >= visitor.end) break;
      // A record ends where the next one begins.
      if (visitor.start > 0 && index < count && FIRST_BLOCK.read(node, at + RECORD_SIZE) <= visitor.start) continue;
      if (depth === 0) visitor.extent(decodeExtent(node, at));
      else walk(visitor.node(INDEX.leaf.read(node, at)), depth - 1, false);
    }
  };
  const root = inode.body;
  walk(root, HEADER.depth.read(root), true);
}

/** Builds the shallowest tree that holds `extents`, with its root in the inode. */
export function buildExtentTree(superblock: Superblock, inode: Inode, extents: Extent[], store: StoreNode): void {
  const roomInRoot = capacityOf(inode.body.length) * RECORD_SIZE;
  const roomInNode = capacityOf(superblock.blockSize) * RECORD_SIZE;
  let records = encodeExtents(extents);
  let depth = 0;
  while (records.length > roomInRoot) {
    const nodeCount = Math.ceil(records.length / roomInNode);
    const indexes = Buffer.alloc(nodeCount * RECORD_SIZE);
    for (let number = 0; number < nodeCount; number++) {
      const share = records.subarray(number * roomInNode, (number + 1) * roomInNode);
      const node = Buffer.alloc(superblock.blockSize);
      fillNode(node, depth, share);
      if (superblock.checksummed) TAIL.checksum.write(node, checksumOf(inode, node), tailOffset(node));
      INDEX.block.write(indexes, FIRST_BLOCK.read(share), number * RECORD_SIZE);
      INDEX.leaf.write(indexes, store(node), number * RECORD_SIZE);
    }
    records = indexes;
    depth++;
  }
  fillNode(inode.body, depth, records);
}

function fillNode(node: Buffer, depth: number, records: Buffer): void {
  HEADER.magic.write(node, MAGIC);
  HEADER.entries.write(node, records.length / RECORD_SIZE);
  HEADER.max.write(node, capacityOf(node.length));
  HEADER.depth.write(node, depth);
  node.set(records, RECORD_SIZE);
}

function decodeExtent(node: Buffer, at: number): Extent {
  const length = EXTENT.len.read(node, at);
  const unwritten = length > MAX_LENGTH;
  return {
    logical: EXTENT.block.read(node, at),
    physical: EXTENT.start.read(node, at),
    count: unwritten ? length - MAX_LENGTH : length,
    unwritten,
  };
}

/** A record for each extent, or several where it is too long for one. */
function encodeExtents(extents: Extent[]): Buffer {
  const longest = ({ unwritten }: Extent): number => (unwritten ? MAX_LENGTH - 1 : MAX_LENGTH);
  const recordCount = extents.reduce((total, extent) => total + Math.ceil(extent.count / longest(extent)), 0);
  const records = Buffer.alloc(recordCount * RECORD_SIZE);
  let at = 0;
  for (const extent of extents) {
    for (let done = 0; done < extent.count; done += longest(extent)) {
      const count = Math.min(extent.count - done, longest(extent));
      EXTENT.block.write(records, extent.logical + done, at);
      EXTENT.len.write(records, extent.unwritten ? count + MAX_LENGTH : count, at);
      EXTENT.start.write(records, extent.physical + done, at);
      at += RECORD_SIZE;
    }
  }
  return records;
}
