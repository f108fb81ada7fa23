// One block of a hashed directory's index. The root is block 0, where it follows `.` and `..`.
import { checksum } from './checksum.ts';
import { damaged } from './errors.ts';
import type { Superblock } from './superblock.ts';

export const ROOT = { algorithm: 28, infoLength: 29, depth: 30 } as const;
const LINK_SIZE = 8;
const TAIL_SIZE = 8;
const BLOCK_MASK = 0x0fffffff;

/** Leads to the names from `hash` on. An odd hash says that names with the even one are in the block before, too. */
export interface Link {
  readonly hash: number;
  readonly block: number;
}

/** The first link has no hash: the node's capacity and count stand in its place. */
const linksOffset = (logical: number): number => (logical === 0 ? 32 : 8);

export function linkCapacity({ blockSize, checksummed }: Superblock, logical: number): number {
  return Math.floor((blockSize - linksOffset(logical) - (checksummed ? TAIL_SIZE : 0)) / LINK_SIZE);
}

function readCounts(logical: number, node: Buffer, tailSize: number): { start: number; count: number; end: number } {
  const start = linksOffset(logical);
  const [capacity, count] = [node.readUInt16LE(start), node.readUInt16LE(start + 2)];
  const end = start + capacity * LINK_SIZE;
  if (count === 0 || count > capacity || end + tailSize !== node.length) {
    throw damaged('the index of a directory has an impossible count');
  }
  return { start, count, end };
}

export function readLinks(superblock: Superblock, logical: number, node: Buffer): Link[] {
  const { start, count } = readCounts(logical, node, superblock.checksummed ? TAIL_SIZE : 0);
  const links: Link[] = [];
  for (let at = start; links.length < count; at += LINK_SIZE) {
    links.push({ hash: at === start ? 0 : node.readUInt32LE(at), block: node.readUInt32LE(at + 4) & BLOCK_MASK });
  }
  return links;
}

export function writeLinks(superblock: Superblock, logical: number, node: Buffer, links: readonly Link[]): void {
  const start = linksOffset(logical);
  node.fill(0, start);
  links.forEach(({ hash, block }, index) => {
    node.writeUInt32LE(hash, start + index * LINK_SIZE);
    node.writeUInt32LE(block, start + index * LINK_SIZE + 4);
  });
  node.writeUInt16LE(linkCapacity(superblock, logical), start);
  node.writeUInt16LE(links.length, start + 2);
}

export function indexChecksum(seed: number, logical: number, node: Buffer): { offset: number; value: number } {
  const { start, count, end } = readCounts(logical, node, TAIL_SIZE);
  const used = node.subarray(0, start + count * LINK_SIZE);
  return { offset: end + 4, value: checksum(seed, used, node.subarray(end, end + 4), Buffer.alloc(4)) };
}
