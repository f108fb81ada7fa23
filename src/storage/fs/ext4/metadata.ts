import { MiB } from '../../../../lib/numbers.ts';
import { readVolume, type Volume } from '../../block/volume.ts';
import { damaged } from './errors.ts';
import { Superblock } from './superblock.ts';

const CACHE_BYTES = 8 * MiB;

/** The filesystem's own blocks, read on demand, with the changes of a write in progress laid over them. */
export class Metadata {
  readonly superblock: Superblock;
  readonly #cached = new Map<number, Buffer>();
  readonly #changed = new Map<number, Buffer>();

  constructor(readonly volume: Volume) {
    this.superblock = new Superblock(volume);
  }

  checkRange(first: number, count: number): void {
    const { blockCount, blockSize, firstDataBlock } = this.superblock;
    const end = first + count;
    if (first <= firstDataBlock) throw damaged(`block ${first} is used twice`);
    if (end > blockCount) throw damaged(`block ${end - 1} is past its end`);
    if (end * blockSize > this.volume.size) throw damaged(`it is cut off before block ${end - 1}`);
  }

  /** Shared with other readers: copy it before changing it. */
  block(number: number): Buffer {
    const known = this.#changed.get(number) ?? this.#cached.get(number);
    if (known) return known;
    const { blockSize } = this.superblock;
    this.checkRange(number, 1);
    if (this.#cached.size * blockSize >= CACHE_BYTES) this.#cached.clear();
    const block = readVolume(this.volume, number * blockSize, blockSize);
    this.#cached.set(number, block);
    return block;
  }

  /** A copy of a record that lies within one block. */
  record(offset: number, length: number): Buffer {
    const { blockSize } = this.superblock;
    const start = offset % blockSize;
    return Buffer.from(this.block(Math.floor(offset / blockSize)).subarray(start, start + length));
  }

  /** Makes later reads see a block or a record as changed. The volume is not written. */
  overlay(offset: number, bytes: Buffer): void {
    const { blockSize } = this.superblock;
    const number = Math.floor(offset / blockSize);
    const block = bytes.length === blockSize ? Buffer.alloc(blockSize) : Buffer.from(this.block(number));
    block.set(bytes, offset % blockSize);
    this.#changed.set(number, block);
  }
}
