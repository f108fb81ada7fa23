import { asBuffer } from '../../../../lib/bytes.ts';
import { KiB } from '../../../../lib/numbers.ts';
import { damaged, type Image } from './image.ts';

export const METADATA_BLOCK_SIZE = 8 * KiB;
const HEADER_SIZE = 2;
/** In the header, whose other bits are the block's length: it is not compressed. */
const STORED = 0x8000;

interface Block {
  readonly bytes: Buffer;
  readonly next: number;
}

/** Returns the next `length` bytes of a table. */
export type Cursor = (length: number) => Buffer;

/** Inodes, directories and fragments are each a table: a stream of bytes, packed in small blocks. */
export class MetadataTable {
  readonly #blocks = new Map<number, Block>();

  constructor(
    readonly image: Image,
    readonly start: number,
    readonly end: number,
  ) {}

  /** `block` is where a packed block begins, counted from the start of the table; `offset` is within its contents. */
  cursor(block: number, offset: number): Cursor {
    let { bytes, next } = this.#block(this.start + block);
    let at = offset;
    if (at > bytes.length) throw damaged('a reference points outside its metadata block');
    return (length) => {
      while (at + length > bytes.length) {
        const following = this.#block(next);
        bytes = Buffer.concat([bytes.subarray(at), following.bytes]);
        next = following.next;
        at = 0;
      }
      at += length;
      return bytes.subarray(at - length, at);
    };
  }

  #block(position: number): Block {
    const block = this.#blocks.get(position) ?? this.#read(position);
    this.#blocks.set(position, block);
    return block;
  }

  #read(position: number): Block {
    if (position >= this.end) throw damaged('metadata runs past the end of its table');
    const header = this.image.read(position, HEADER_SIZE).readUInt16LE();
    const length = header & ~STORED;
    if (length === 0 || length > METADATA_BLOCK_SIZE) throw damaged(`invalid metadata block length ${length}`);
    const packed = this.image.read(position + HEADER_SIZE, length);
    const bytes = header & STORED ? packed : asBuffer(this.image.unpack(packed, METADATA_BLOCK_SIZE));
    return { bytes, next: position + HEADER_SIZE + length };
  }
}
