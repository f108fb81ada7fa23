import { BoardError } from '../../../../lib/errors.ts';
import { Allocator, type Write } from './allocator.ts';
import { noSpace } from './errors.ts';
import type { BlockRange } from './group.ts';
import { Inode, MODE } from './inode.ts';
import type { Metadata } from './metadata.ts';
import { SUPERBLOCK_OFFSET } from './superblock.ts';

/** The old blocks of a file that is being rewritten. */
interface Spare {
  /** Those not taken again, last first. */
  readonly ranges: BlockRange[];
  /** The file's inode without any blocks. */
  readonly emptiedOwner: Write;
  used: boolean;
}

/**
 * Collects one operation's changes, so that a failure leaves the volume untouched. They are written in an order in
 * which nothing is pointed at before it is complete and marked as used, nor freed while something points at it.
 */
export class Transaction {
  readonly #allocator: Allocator;
  /** Into blocks and inodes that nothing points at yet. */
  readonly #fresh: Write[] = [];
  /** To what is live. Each reaches the medium before the next. */
  readonly #updates: Write[] = [];
  readonly #freedBlocks: BlockRange[] = [];
  readonly #freedInodes: Inode[] = [];
  #spare: Spare | undefined;

  constructor(
    readonly metadata: Metadata,
    readonly now: number,
  ) {
    const { superblock, volume } = metadata;
    if (volume.readOnly) throw new BoardError('the device is read-only', 'EROFS');
    superblock.checkWritable();
    metadata.checkRange(superblock.blockCount - 1, 1);
    this.#allocator = new Allocator(metadata);
  }

  createInode(parent: Inode, mode: number): Inode {
    const number = this.#allocator.takeInode(parent, (mode & MODE.type) === MODE.directory);
    const inode = Inode.create(this.metadata, number, mode, this.now);
    // An inode that was never used may hold anything, which e2fsck would believe once the descriptor covers it.
    this.#fresh.push({ offset: inode.offset, bytes: Buffer.alloc(this.metadata.superblock.inodeSize) });
    return inode;
  }

  saveInode(inode: Inode): void {
    inode.stamp(this.now, 'change');
    this.update(inode.offset, inode.encode());
  }

  deleteInode(inode: Inode): void {
    this.update(inode.offset, Buffer.alloc(this.metadata.superblock.inodeSize));
    this.#freedInodes.push(inode);
  }

  /** Changes a block, or a record within one, in place. */
  update(offset: number, bytes: Buffer): void {
    this.metadata.overlay(offset, bytes);
    this.#updates.push({ offset, bytes });
  }

  /** Puts whole blocks of a file's data into free space, and returns where they went. */
  storeData(owner: Inode, data: Uint8Array): BlockRange[] {
    const { blockSize } = this.metadata.superblock;
    const ranges: BlockRange[] = [];
    for (let at = 0; at < data.length; ) {
      const range = this.#takeBlocks(owner, (data.length - at) / blockSize);
      const bytes = data.subarray(at, at + range.count * blockSize);
      this.#fresh.push({ offset: range.physical * blockSize, bytes });
      ranges.push(range);
      at += bytes.length;
    }
    return ranges;
  }

  /** Puts a block of metadata into free space, and returns its number. */
  storeBlock(owner: Inode, bytes: Buffer): number {
    const { physical } = this.#takeBlocks(owner, 1);
    const offset = physical * this.metadata.superblock.blockSize;
    this.metadata.overlay(offset, bytes);
    this.#fresh.push({ offset, bytes });
    return physical;
  }

  /** Frees blocks once every update is on the medium. */
  release(ranges: readonly BlockRange[]): void {
    for (const range of ranges) this.#freedBlocks.push(range);
  }

  /**
   * Frees the blocks of a file that is being rewritten, and lets them be used again if free space runs out.
   * In that case `emptied`, the inode without any blocks, is written before anything else.
   */
  recycle(emptied: Inode, ranges: readonly BlockRange[]): void {
    const emptiedOwner = { offset: emptied.offset, bytes: emptied.encode() };
    this.#spare = { ranges: ranges.toReversed(), emptiedOwner, used: false };
  }

  commit(): void {
    const { superblock, volume } = this.metadata;
    const allocator = this.#allocator;
    const claims = allocator.takeChanges();
    this.release(this.#spare?.ranges ?? []);
    for (const range of this.#freedBlocks) allocator.releaseBlocks(range);
    for (const inode of this.#freedInodes) allocator.releaseInode(inode);
    const releases = allocator.takeChanges();
    const unclean = { offset: SUPERBLOCK_OFFSET, bytes: superblock.encodeUnclean() };
    const { block: blocksTaken, inode: inodesTaken } = allocator.taken;
    const finished = { offset: SUPERBLOCK_OFFSET, bytes: superblock.encodeAfter(blocksTaken, inodesTaken) };

    // Data that goes into a file's old blocks has to wait until the file has let go of them.
    const opening = this.#spare?.used ? [[unclean], [this.#spare.emptiedOwner], this.#fresh] : [this.#fresh, [unclean]];
    const updates = this.#updates.map((update) => [update]);
    const batches: Write[][] = [...opening, ...claims, ...updates, ...releases, [finished]];
    for (const batch of batches) {
      if (batch.length === 0) continue;
      for (const { offset, bytes } of batch) volume.write(offset, bytes);
      volume.flush();
    }
  }

  #takeBlocks(owner: Inode, most: number): BlockRange {
    const free = this.#allocator.takeBlocks(owner, most);
    if (free) return free;
    const old = this.#spare?.ranges.pop();
    if (!this.#spare || !old) throw noSpace('too few blocks are free');
    this.#spare.used = true;
    if (old.count > most) this.#spare.ranges.push({ physical: old.physical + most, count: old.count - most });
    return { physical: old.physical, count: Math.min(old.count, most) };
  }
}
