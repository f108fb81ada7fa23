import { MiB } from '../../../../lib/numbers.ts';
import { u32le, u64le } from '../../../../lib/record.ts';
import type { OpenFile } from '../filesystem.ts';
import { damaged, type Image } from './image.ts';
import type { FileInode } from './inode.ts';
import { METADATA_BLOCK_SIZE, MetadataTable } from './metadata.ts';

/** In a block's size word, whose other bits are its length: it is not compressed. */
const STORED = 1 << 24;
const SIZE_WORD_SIZE = 4;
const FRAGMENT_ENTRY = { startBlock: u64le(0), size: u32le(8) };
const FRAGMENT_ENTRY_SIZE = 16;
/** The fragment index has a pointer to each metadata block of the fragment table. */
const POINTER_SIZE = 8;
/** Bounds the packed data that is in memory at once. */
const LARGEST_TRANSFER = 4 * MiB;

/** A block of packed data. One with no length is a hole. */
interface Block {
  readonly start: number;
  readonly length: number;
  readonly isStored: boolean;
}

/** A row of data blocks that lie one after the other, and perhaps a tail in a fragment block. */
export class SquashFile implements OpenFile {
  readonly size: number;
  readonly #blocks: Block[] = [];
  readonly #fragment: FileInode['fragment'];

  constructor(
    readonly image: Image,
    { size, dataStart, fragment, blockList }: FileInode,
  ) {
    this.size = size;
    this.#fragment = fragment;
    const count = fragment ? Math.floor(size / image.blockSize) : Math.ceil(size / image.blockSize);
    let start = dataStart;
    while (this.#blocks.length < count) {
      const block = this.#block(start, blockList(SIZE_WORD_SIZE).readUInt32LE());
      this.#blocks.push(block);
      start += block.length;
    }
  }

  read(offset: number, into: Uint8Array): void {
    const { blockSize } = this.image;
    const end = offset + into.length;
    let at = offset;
    for (const contents of this.#contents(Math.floor(offset / blockSize), Math.ceil(end / blockSize))) {
      const skipped = at % blockSize;
      const length = Math.min(end - at, blockSize - skipped);
      const wanted = into.subarray(at - offset, at - offset + length);
      if (contents && contents.length < skipped + length) throw damaged('a block of a file is too short');
      if (contents) wanted.set(contents.subarray(skipped, skipped + length));
      else wanted.fill(0);
      at += length;
    }
  }

  /** The contents of blocks `from` up to `to`; undefined for a hole. */
  *#contents(from: number, to: number): Generator<Uint8Array | undefined> {
    const blocks = this.#blocks.slice(from, to);
    const last = blocks.at(-1);
    const end = last ? last.start + last.length : 0;
    let transfer: { start: number; bytes: Uint8Array } = { start: 0, bytes: new Uint8Array() };
    for (const block of blocks) {
      const { start, length } = block;
      if (length > 0 && start + length > transfer.start + transfer.bytes.length) {
        transfer = { start, bytes: this.image.read(start, Math.min(end - start, LARGEST_TRANSFER)) };
      }
      const at = start - transfer.start;
      yield length > 0 ? this.#unpack(block, transfer.bytes.subarray(at, at + length)) : undefined;
    }
    if (this.#fragment && to > this.#blocks.length) {
      const block = this.#fragmentBlock(this.#fragment.index);
      const tails = this.#unpack(block, this.image.read(block.start, block.length));
      yield tails.subarray(this.#fragment.offset);
    }
  }

  #block(start: number, word: number): Block {
    const length = (word & ~STORED) >>> 0;
    if (length > this.image.blockSize) throw damaged(`invalid data block length ${length}`);
    return { start, length, isStored: (word & STORED) !== 0 };
  }

  #unpack({ isStored }: Block, packed: Uint8Array): Uint8Array {
    return isStored ? packed : this.image.unpack(packed, this.image.blockSize);
  }

  #fragmentBlock(index: number): Block {
    const { image } = this;
    if (index >= image.fragmentCount) throw damaged(`fragment ${index} does not exist`);
    const position = index * FRAGMENT_ENTRY_SIZE;
    const pointerOffset = image.fragmentIndex + Math.floor(position / METADATA_BLOCK_SIZE) * POINTER_SIZE;
    const pointer = image.read(pointerOffset, POINTER_SIZE).readBigUInt64LE();
    const table = new MetadataTable(image, Number(pointer), image.fragmentIndex);
    const next = table.cursor(0, position % METADATA_BLOCK_SIZE);
    const entry = next(FRAGMENT_ENTRY_SIZE);
    return this.#block(FRAGMENT_ENTRY.startBlock.read(entry), FRAGMENT_ENTRY.size.read(entry));
  }
}
