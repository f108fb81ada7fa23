import { crc32 } from '../../../lib/crc32.ts';
import { alignUp, KiB, MiB } from '../../../lib/numbers.ts';
import { type ByteOrder, PLAIN_HEADER } from '../image.ts';

/** Nothing in a copy says how long it is, so its size is whichever one makes its CRC right. */
export interface SizeSearch {
  /** From the start of the supposed copy up to its greatest size. */
  readonly bytes: Buffer;
  readonly headerSize: number;
  /** The size that holds just the variables. */
  readonly smallest: number;
  /** Up to here every size is tried, and from here only round ones: each try is a chance to be right by luck. */
  readonly everySizeTo: number;
}

export interface SizeMatch {
  readonly size: number;
  readonly byteOrder: ByteOrder;
}

const nextRoundSize = (size: number): number => alignUp(size + 1, size < MiB ? 256 : 4 * KiB);

export class SizeFinder {
  /** The CRC's table, to extend a CRC by one byte. A call of `crc32` for each size would cost a hundred times as much. */
  readonly #table = Int32Array.from({ length: 256 }, (_, byte) => ~crc32(Uint8Array.of(byte), 0xffffffff));

  /** Extends one running CRC from size to size, so the search costs one pass over the bytes. */
  find({ bytes, headerSize, smallest, everySizeTo }: SizeSearch): SizeMatch | undefined {
    const table = this.#table;
    // `| 0` keeps each CRC a signed 32-bit number, which the runtime holds in a register.
    const little = PLAIN_HEADER.crc.read(bytes) | 0;
    const big = PLAIN_HEADER.bigEndianCrc.read(bytes) | 0;
    let size = smallest;
    let crc = crc32(bytes.subarray(headerSize, size)) | 0;
    while (crc !== little && crc !== big) {
      if (size >= bytes.length) return undefined;
      if (size < everySizeTo) {
        const row = (~crc ^ (bytes[size] ?? 0)) & 0xff;
        crc = ~((~crc >>> 8) ^ (table[row] ?? 0));
        size++;
      } else {
        const next = Math.min(nextRoundSize(size), bytes.length);
        crc = crc32(bytes.subarray(size, next), crc >>> 0) | 0;
        size = next;
      }
    }
    return { size, byteOrder: crc === little ? 'little' : 'big' };
  }
}
