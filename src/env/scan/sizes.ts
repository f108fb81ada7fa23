import { crc32 } from '../../../lib/crc32.ts';
import { alignUp, KiB, MiB } from '../../../lib/numbers.ts';
import type { ByteOrder } from '../image.ts';

/** Nothing in a copy says how long it is, so its size is whichever one makes its CRC right. */
export interface SizeSearch {
  /** From the start of the supposed copy up to its greatest size. */
  readonly bytes: Buffer;
  readonly headerSize: number;
  /** The size that holds just the variables. */
  readonly least: number;
  /** Up to here every size is tried, and from here only round ones: each try is a chance to be right by luck. */
  readonly everySizeTo: number;
}

export interface SizeMatch {
  readonly size: number;
  readonly byteOrder: ByteOrder;
}

const nextRoundSize = (size: number): number => alignUp(size + 1, size < MiB ? 256 : 4 * KiB);

export class SizeFinder {
  /** The CRC's step for each byte, since a call for each size would cost a hundred times as much. */
  readonly #steps = Int32Array.from({ length: 256 }, (_, byte) => ~crc32(Uint8Array.of(byte), 0xffffffff));

  find({ bytes, headerSize, least, everySizeTo }: SizeSearch): SizeMatch | undefined {
    const steps = this.#steps;
    const [little, big] = [bytes.readInt32LE(), bytes.readInt32BE()];
    let size = least;
    let crc = crc32(bytes.subarray(headerSize, size)) | 0;
    while (crc !== little && crc !== big) {
      if (size >= bytes.length) return undefined;
      if (size < everySizeTo) {
        crc = ~((~crc >>> 8) ^ (steps[(~crc ^ (bytes[size++] ?? 0)) & 0xff] ?? 0));
      } else {
        const next = Math.min(nextRoundSize(size), bytes.length);
        crc = crc32(bytes.subarray(size, next), crc >>> 0) | 0;
        size = next;
      }
    }
    return { size, byteOrder: crc === little ? 'little' : 'big' };
  }
}
