import { checksum } from './checksum.ts';
import { damaged } from './errors.ts';
import type { Extent, MapVisitor, StoreNode } from './extent.ts';
import type { Inode } from './inode.ts';
import type { Superblock } from './superblock.ts';

const MAGIC = 0xf30a;
/** The size of a node's header, and of each of its records. */
const RECORD = 12;
const HEADER = { magic: 0, count: 2, capacity: 4, depth: 6 } as const;
const LEAF = { logical: 0, length: 4, physicalHigh: 6, physical: 8 } as const;
const BRANCH = { logical: 0, child: 4 } as const;
const MAX_DEPTH = 32;
/** A length above this marks an unwritten extent. */
const MAX_LENGTH = 0x8000;

export const MAX_EXTENT_BLOCKS = 2 ** 32 - 1;

const capacityOf = (size: number): number => Math.floor(size / RECORD) - 1;
const checksumOffset = (node: Buffer): number => RECORD * (1 + node.readUInt16LE(HEADER.capacity));
const checksumOf = (inode: Inode, node: Buffer): number =>
  checksum(inode.checksumSeed, node.subarray(0, checksumOffset(node)));

export function walkExtentTree(superblock: Superblock, inode: Inode, visitor: MapVisitor): void {
  const name = `the extent tree of inode ${inode.number}`;
  const walk = (node: Buffer, depth: number, isRoot: boolean): void => {
    const count = node.readUInt16LE(HEADER.count);
    const capacity = node.readUInt16LE(HEADER.capacity);
    if (node.readUInt16LE(HEADER.magic) !== MAGIC || count > capacity || capacity > capacityOf(node.length)) {
      throw damaged(`${name} has a bad header`);
    }
    if (node.readUInt16LE(HEADER.depth) !== depth || depth > MAX_DEPTH) throw damaged(`${name} has a bad depth`);
    if (!isRoot) superblock.verify(name, () => node.readUInt32LE(checksumOffset(node)) === checksumOf(inode, node));
    for (let index = 1; index <= count; index++) {
      const at = index * RECORD;
      if (node.readUInt32LE(at) >= visitor.end) break;
      if (visitor.start > 0 && index < count && node.readUInt32LE(at + RECORD) <= visitor.start) continue;
      if (depth === 0) visitor.extent(decodeLeaf(node, at));
      else walk(visitor.node(node.readUIntLE(at + BRANCH.child, 6)), depth - 1, false);
    }
  };
  walk(inode.body, inode.body.readUInt16LE(HEADER.depth), true);
}

/** Builds the shallowest tree that holds `extents`, with its root in the inode. */
export function buildExtentTree(superblock: Superblock, inode: Inode, extents: Extent[], store: StoreNode): void {
  const room = capacityOf(superblock.blockSize) * RECORD;
  let records = encodeLeaves(extents);
  let depth = 0;
  for (; records.length > inode.body.length - RECORD; depth++) {
    const branches = Buffer.alloc(Math.ceil(records.length / room) * RECORD);
    for (let at = 0, first = 0; first < records.length; at += RECORD, first += room) {
      const node = Buffer.alloc(superblock.blockSize);
      fillNode(node, depth, records.subarray(first, first + room));
      if (superblock.checksummed) node.writeUInt32LE(checksumOf(inode, node), checksumOffset(node));
      branches.writeUInt32LE(records.readUInt32LE(first), at + BRANCH.logical);
      branches.writeUIntLE(store(node), at + BRANCH.child, 6);
    }
    records = branches;
  }
  fillNode(inode.body, depth, records);
}

function fillNode(node: Buffer, depth: number, records: Buffer): void {
  node.writeUInt16LE(MAGIC, HEADER.magic);
  node.writeUInt16LE(records.length / RECORD, HEADER.count);
  node.writeUInt16LE(capacityOf(node.length), HEADER.capacity);
  node.writeUInt16LE(depth, HEADER.depth);
  node.set(records, RECORD);
}

function decodeLeaf(node: Buffer, at: number): Extent {
  const length = node.readUInt16LE(at + LEAF.length);
  const unwritten = length > MAX_LENGTH;
  return {
    logical: node.readUInt32LE(at + LEAF.logical),
    physical: node.readUInt32LE(at + LEAF.physical) + node.readUInt16LE(at + LEAF.physicalHigh) * 2 ** 32,
    count: unwritten ? length - MAX_LENGTH : length,
    unwritten,
  };
}

/** A record for each extent, or several where it is too long for one. */
function encodeLeaves(extents: Extent[]): Buffer {
  const longest = ({ unwritten }: Extent): number => (unwritten ? MAX_LENGTH - 1 : MAX_LENGTH);
  const records = Buffer.alloc(
    extents.reduce((size, each) => size + RECORD * Math.ceil(each.count / longest(each)), 0),
  );
  let at = 0;
  for (const extent of extents) {
    for (let done = 0; done < extent.count; done += longest(extent), at += RECORD) {
      const count = Math.min(extent.count - done, longest(extent));
      const physical = extent.physical + done;
      records.writeUInt32LE(extent.logical + done, at + LEAF.logical);
      records.writeUInt16LE(extent.unwritten ? count + MAX_LENGTH : count, at + LEAF.length);
      records.writeUInt16LE(Math.floor(physical / 2 ** 32), at + LEAF.physicalHigh);
      records.writeUInt32LE(physical >>> 0, at + LEAF.physical);
    }
  }
  return records;
}
