// One block of a hashed directory's index. The root is block 0, where it follows `.` and `..`.
import { type Field, raw, u8, u16le, u32le } from '../../../../lib/record.ts';
import { checksum } from './checksum.ts';
import { damaged } from './errors.ts';
import type { Superblock } from './superblock.ts';

export const ROOT = { hashVersion: u8(28), infoLength: u8(29), indirectLevels: u8(30) };

// The links follow the root's fields, or in any other node an unused entry that spans the block.
const ROOT_LINKS_OFFSET = 32;
const NODE_LINKS_OFFSET = 8;

const LINK = { hash: u32le(0), block: u32le(4) };
const LINK_SIZE = 8;
/** The first link has no hash: these stand in its place. */
const COUNT_LIMIT = { limit: u16le(0), count: u16le(2) };

/** With `metadata_csum`, it follows the room for links. */
const TAIL = { reserved: raw(0, 4), checksum: u32le(4) };
const TAIL_SIZE = 8;

const BLOCK_MASK = 0x0fffffff;

/** Leads to the names from `hash` on. An odd hash says that names with the even one are in the block before, too. */
export interface Link {
  readonly hash: number;
  readonly block: number;
}

/** What the checksum of a directory's block should be, and where the block keeps it. */
export interface BlockChecksum {
  readonly value: number;
  readonly field: Field<number>;
  readonly tailStart: number;
}

const linksOffset = (logical: number): number => (logical === 0 ? ROOT_LINKS_OFFSET : NODE_LINKS_OFFSET);

export function linkCapacity({ blockSize, checksummed }: Superblock, logical: number): number {
  const room = blockSize - linksOffset(logical) - (checksummed ? TAIL_SIZE : 0);
  return Math.floor(room / LINK_SIZE);
}

function readCounts(logical: number, node: Buffer, tailSize: number): { start: number; count: number; end: number } {
  const start = linksOffset(logical);
  const capacity = COUNT_LIMIT.limit.read(node, start);
  const count = COUNT_LIMIT.count.read(node, start);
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
    const hash = at === start ? 0 : LINK.hash.read(node, at);
    links.push({ hash, block: LINK.block.read(node, at) & BLOCK_MASK });
  }
  return links;
}

export function writeLinks(superblock: Superblock, logical: number, node: Buffer, links: readonly Link[]): void {
  const start = linksOffset(logical);
  node.fill(0, start);
  links.forEach(({ hash, block }, index) => {
    LINK.hash.write(node, hash, start + index * LINK_SIZE);
    LINK.block.write(node, block, start + index * LINK_SIZE);
  });
  COUNT_LIMIT.limit.write(node, linkCapacity(superblock, logical), start);
  COUNT_LIMIT.count.write(node, links.length, start);
}

export function indexChecksum(seed: number, logical: number, node: Buffer): BlockChecksum {
  const { start, count, end } = readCounts(logical, node, TAIL_SIZE);
  const used = node.subarray(0, start + count * LINK_SIZE);
  const value = checksum(seed, used, TAIL.reserved.read(node, end), Buffer.alloc(TAIL.checksum.size));
  return { value, field: TAIL.checksum, tailStart: end };
}
