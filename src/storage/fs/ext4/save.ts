// Turns new contents, a changed directory or a deletion into the writes of a transaction.
import { BoardError } from '../../../../lib/errors.ts';
import { alignDown, GiB } from '../../../../lib/numbers.ts';
import { u32le } from '../../../../lib/record.ts';
import { maxMappedBytes, readBlockMap, writeBlockMap } from './block-map.ts';
import { bytesAround, checksum, le64 } from './checksum.ts';
import { openContents } from './contents.ts';
import type { Directory } from './directory.ts';
import { damaged } from './errors.ts';
import { type Extent, remapBlock, sliceExtents } from './extent.ts';
import { ATTRIBUTE_MAGIC, dropInlineData } from './inline-data.ts';
import type { Inode } from './inode.ts';
import type { Transaction } from './transaction.ts';

const ATTRIBUTE_BLOCK = { magic: u32le(0), refcount: u32le(4), checksum: u32le(16) };

/** Some bytes of a file, and where in it they begin. */
interface Piece {
  readonly offset: number;
  readonly bytes: Uint8Array;
}

/** Keeps the first `offset` bytes and puts `data` after them, in new blocks. */
export function saveContents(transaction: Transaction, inode: Inode, data: Uint8Array, offset: number): void {
  const { metadata } = transaction;
  const { superblock } = metadata;
  const { blockSize } = superblock;
  const size = offset + data.length;
  const largest = superblock.has('large_file') ? maxMappedBytes(superblock, superblock.has('extent')) : 2 * GiB - 1;
  if (size > largest) throw new BoardError(`a file on this filesystem holds at most ${largest} bytes`, 'EFBIG');

  const old = readBlockMap(metadata, inode);
  const keptBytes = Math.min(offset, inode.size);
  const keptBlocks = inode.has('inline') ? 0 : Math.floor(keptBytes / blockSize);
  // What is kept of the next block moves to a new one, together with the data.
  const carried = Buffer.alloc(Math.min(keptBytes - keptBlocks * blockSize, blockSize));
  if (carried.length > 0) openContents(metadata, inode).read(keptBlocks * blockSize, carried);

  dropInlineData(inode);
  inode.size = 0;
  saveMap(transaction, inode, []);
  transaction.recycle(inode, [...sliceExtents(old.extents, keptBlocks), ...old.nodes]);

  const extents = sliceExtents(old.extents, 0, keptBlocks);
  const pieces = [
    { offset: keptBlocks * blockSize, bytes: carried },
    { offset, bytes: data },
  ];
  for (const [first, bytes] of toWholeBlocks(blockSize, pieces)) {
    let logical = first;
    for (const range of transaction.storeData(inode, bytes)) {
      extents.push({ ...range, logical });
      logical += range.count;
    }
  }
  saveMap(transaction, inode, extents);
  inode.size = size;
  inode.stamp(transaction.now, 'modify');
  transaction.saveInode(inode);
}

/** One changed block is written in place. Several go to new blocks, so that writing the inode changes all at once. */
export function saveDirectory(transaction: Transaction, { inode, blocks }: Directory): void {
  const { metadata } = transaction;
  const changes = blocks.takeChanges();
  const only = changes.length === 1 ? changes[0] : undefined;
  const place = only && blocks.locate(only.logical);
  if (only && place !== undefined) {
    transaction.update(place * metadata.superblock.blockSize, only.block);
  } else if (changes.length > 0) {
    const { extents, nodes } = readBlockMap(metadata, inode);
    transaction.release(nodes);
    for (const { logical, block } of changes) {
      const moved = { logical, physical: transaction.storeBlock(inode, block), count: 1 };
      transaction.release(remapBlock(extents, moved));
    }
    saveMap(transaction, inode, extents);
  }
  inode.stamp(transaction.now, 'modify');
  transaction.saveInode(inode);
}

/** Accounts for a name that is gone, and deletes the inode with its last one. */
export function dropLink(transaction: Transaction, inode: Inode): void {
  if (inode.kind !== 'directory' && inode.links > 1) {
    inode.links--;
    transaction.saveInode(inode);
    return;
  }
  const { extents, nodes } = readBlockMap(transaction.metadata, inode);
  transaction.release([...extents, ...nodes]);
  transaction.deleteInode(inode);
  if (inode.attributeBlock !== 0) dropAttributeBlock(transaction, inode.attributeBlock);
}

function saveMap(transaction: Transaction, inode: Inode, extents: readonly Extent[]): void {
  writeBlockMap(transaction.metadata.superblock, inode, extents, (node) => transaction.storeBlock(inode, node));
}

/** Pieces of a file as whole blocks, by the first one's logical number. Only the blocks at their edges are copied. */
function toWholeBlocks(blockSize: number, pieces: readonly Piece[]): Map<number, Uint8Array> {
  const blocks = new Map<number, Uint8Array>();
  for (const { offset, bytes } of pieces) {
    for (let done = 0; done < bytes.length; ) {
      const logical = Math.floor((offset + done) / blockSize);
      const within = (offset + done) % blockSize;
      const whole = within === 0 ? alignDown(bytes.length - done, blockSize) : 0;
      const part = bytes.subarray(done, done + (whole || blockSize - within));
      if (whole > 0) {
        blocks.set(logical, part);
      } else {
        const edge = blocks.get(logical) ?? Buffer.alloc(blockSize);
        edge.set(part, within);
        blocks.set(logical, edge);
      }
      done += part.length;
    }
  }
  return blocks;
}

/** Inodes with the same extended attributes share one block, which counts its users. */
function dropAttributeBlock(transaction: Transaction, number: number): void {
  const { superblock } = transaction.metadata;
  const block = Buffer.from(transaction.metadata.block(number));
  const { before, after } = bytesAround(block, ATTRIBUTE_BLOCK.checksum);
  const blank = Buffer.alloc(ATTRIBUTE_BLOCK.checksum.size);
  const checksumOf = (): number => checksum(superblock.checksumSeed, le64(number), before, blank, after);
  const name = `the extended attribute block ${number}`;
  if (ATTRIBUTE_BLOCK.magic.read(block) !== ATTRIBUTE_MAGIC) throw damaged(`${name} has a bad header`);
  superblock.verify(name, () => ATTRIBUTE_BLOCK.checksum.read(block) === checksumOf());
  const users = ATTRIBUTE_BLOCK.refcount.read(block);
  if (users <= 1) {
    transaction.release([{ physical: number, count: 1 }]);
    return;
  }
  ATTRIBUTE_BLOCK.refcount.write(block, users - 1);
  if (superblock.checksummed) ATTRIBUTE_BLOCK.checksum.write(block, checksumOf());
  transaction.update(number * superblock.blockSize, block);
}
