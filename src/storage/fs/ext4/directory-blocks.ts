import { newRecord, u8, u16le, u32le } from '../../../../lib/record.ts';
import { readBlockMap } from './block-map.ts';
import { checksum } from './checksum.ts';
import { type Entry, packEntries, recordLength } from './entries.ts';
import { damaged } from './errors.ts';
import { sliceExtents } from './extent.ts';
import { type BlockChecksum, indexChecksum } from './index-node.ts';
import type { Inode } from './inode.ts';
import type { Metadata } from './metadata.ts';

/** With `metadata_csum` a block of entries ends in this, which looks like an unused entry. */
const TAIL = { recLen: u16le(4), reservedFt: u8(7), checksum: u32le(8) };
const TAIL_SIZE = 12;
const TAIL_FILE_TYPE = 0xde;

/** A directory's blocks by their logical numbers, with checksums checked, and the changes not yet saved. */
export class DirectoryBlocks {
  readonly #changed = new Map<number, Buffer>();
  /** How many bytes of a block can hold entries. */
  readonly capacity: number;

  constructor(
    readonly metadata: Metadata,
    readonly inode: Inode,
  ) {
    const { blockSize, checksummed } = metadata.superblock;
    this.capacity = checksummed ? blockSize - TAIL_SIZE : blockSize;
  }

  get count(): number {
    return Math.floor(this.inode.size / this.metadata.superblock.blockSize);
  }

  get isIndexed(): boolean {
    return this.inode.has('index') && this.metadata.superblock.has('dir_index');
  }

  /** Every block that is saved, in order, skipping holes. */
  *all(): Generator<[logical: number, block: Buffer]> {
    const extents = sliceExtents(readBlockMap(this.metadata, this.inode).extents, 0, this.count);
    for (const { logical, physical, count, unwritten } of extents) {
      if (unwritten) continue;
      for (let index = 0; index < count; index++) {
        yield [logical + index, this.#load(logical + index, physical + index)];
      }
    }
  }

  /** Undefined for a block that is not saved yet. */
  locate(logical: number): number | undefined {
    const { extents } = readBlockMap(this.metadata, this.inode, logical, logical + 1);
    const [extent] = sliceExtents(extents, logical, logical + 1);
    return extent?.unwritten ? undefined : extent?.physical;
  }

  read(logical: number): Buffer {
    const changed = this.#changed.get(logical);
    if (changed) return changed;
    const physical = logical < this.count ? this.locate(logical) : undefined;
    if (physical === undefined) throw damaged(`directory ${this.inode.number} has no block ${logical}`);
    return this.#load(logical, physical);
  }

  /** The block as a copy to change. */
  edit(logical: number): Buffer {
    const block = this.#changed.get(logical) ?? Buffer.from(this.read(logical));
    this.#changed.set(logical, block);
    return block;
  }

  /** Adds a block of zeros, and returns its number. */
  append(): number {
    const { blockSize, blockCount } = this.metadata.superblock;
    const logical = this.count;
    if (logical >= blockCount) throw damaged(`directory ${this.inode.number} has an impossible size`);
    this.#changed.set(logical, Buffer.alloc(blockSize));
    this.inode.size = (logical + 1) * blockSize;
    return logical;
  }

  /** Makes a block hold these entries and no others. */
  pack(logical: number, entries: readonly Entry[]): void {
    const block = this.edit(logical);
    packEntries(block.subarray(0, this.capacity), entries);
    if (this.capacity === block.length) return;
    block.set(newRecord(TAIL, TAIL_SIZE, { recLen: TAIL_SIZE, reservedFt: TAIL_FILE_TYPE }), this.capacity);
  }

  /** The part of a block that is a chain of entries. An index node hides in the slack of such a chain. */
  entryArea(logical: number, block: Buffer): Buffer {
    return this.#isIndexNode(logical, block) ? block : block.subarray(0, this.capacity);
  }

  /** Hands over the changed blocks, with their checksums made right. */
  takeChanges(): { logical: number; block: Buffer }[] {
    const changes = Array.from(this.#changed, ([logical, block]) => ({ logical, block }));
    this.#changed.clear();
    if (!this.metadata.superblock.checksummed) return changes;
    for (const { logical, block } of changes) {
      const { field, tailStart, value } = this.#checksum(logical, block);
      field.write(block, value, tailStart);
    }
    return changes;
  }

  #isIndexNode(logical: number, block: Buffer): boolean {
    return this.isIndexed && (logical === 0 || recordLength(block, 0) === block.length);
  }

  #checksum(logical: number, block: Buffer): BlockChecksum {
    const seed = this.inode.checksumSeed;
    if (this.#isIndexNode(logical, block)) return indexChecksum(seed, logical, block);
    const value = checksum(seed, block.subarray(0, this.capacity));
    return { field: TAIL.checksum, tailStart: this.capacity, value };
  }

  #load(logical: number, physical: number): Buffer {
    const block = this.metadata.block(physical);
    this.metadata.superblock.verify(`block ${logical} of directory ${this.inode.number}`, () => {
      const { field, tailStart, value } = this.#checksum(logical, block);
      return field.read(block, tailStart) === value;
    });
    return block;
  }
}
