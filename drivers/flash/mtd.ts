import { BoardError } from '../../lib/errors.ts';
import { hex } from '../../lib/numbers.ts';

export interface ReadResult {
  /** The most bits that were corrected in one ECC step. */
  readonly bitflips: number;
  /** If so, the bytes were still delivered, as the chip gave them. */
  readonly uncorrectable: boolean;
}

export const CLEAN_READ: ReadResult = Object.freeze({ bitflips: 0, uncorrectable: false });

/** Raw flash of any kind. A program or erase that the chip reports as failed is a `BoardError` with `EIO`. */
export interface Mtd {
  readonly type: 'nand' | 'nor';
  readonly size: number;
  readonly eraseSize: number;
  /** A page on NAND, and 1 on NOR. */
  readonly writeSize: number;
  readonly subpageSize: number;
  /** From this many corrected bits, data should be moved before it is lost. 0 without ECC. */
  readonly bitflipThreshold: number;
  read(offset: number, into: Uint8Array): ReadResult;
  /** Programs whole subpages, without erasing. */
  write(offset: number, data: Uint8Array): void;
  /** Erases the block that starts at `offset`. */
  erase(offset: number): void;
  isBad(offset: number): boolean;
  markBad(offset: number): void;
}

export interface Extent {
  readonly offset: number;
  readonly size: number;
}

/** What a kind of NOR flash must do to be an `Mtd`. */
export interface NorFlash {
  readonly size: number;
  readonly eraseSize: number;
  read(offset: number, into: Uint8Array): void;
  write(offset: number, data: Uint8Array): void;
  erase(offset: number, length: number): void;
}

export function norMtd(flash: NorFlash): Mtd {
  const { size, eraseSize } = flash;
  return {
    ...{ type: 'nor', size, eraseSize, writeSize: 1, subpageSize: 1, bitflipThreshold: 0 },
    read(offset, into) {
      flash.read(offset, into);
      return CLEAN_READ;
    },
    write: (offset, data) => flash.write(offset, data),
    erase: (offset) => flash.erase(offset, eraseSize),
    isBad: () => false,
    markBad() {
      throw new BoardError('NOR flash has no bad-block marks', 'EOPNOTSUPP');
    },
  };
}

/** A partition, as a device of its own. */
export function slice(whole: Mtd, { offset: start, size }: Extent, readOnly = false): Mtd {
  const { type, eraseSize, writeSize, subpageSize, bitflipThreshold } = whole;
  const at = (offset: number, length: number, changes = false): number => {
    if (changes && readOnly) throw new BoardError('the partition is read-only', 'EROFS');
    if (offset + length > size)
      throw new BoardError(`0x${hex(offset)}+0x${hex(length)} is past the end of the partition`);
    return start + offset;
  };
  return {
    ...{ type, size, eraseSize, writeSize, subpageSize, bitflipThreshold },
    read: (offset, into) => whole.read(at(offset, into.length), into),
    write: (offset, data) => whole.write(at(offset, data.length, true), data),
    erase: (offset) => whole.erase(at(offset, eraseSize, true)),
    isBad: (offset) => whole.isBad(at(offset, 1)),
    markBad: (offset) => whole.markBad(at(offset, 1, true)),
  };
}

export interface Piece extends Extent {
  /** How many bytes of the transfer come before it. */
  readonly done: number;
}

export interface Route {
  readonly pieces: readonly Piece[];
  /** The bad blocks on the way. */
  readonly skipped: readonly number[];
  /** False if the limit came first. */
  readonly complete: boolean;
}

/** Where `length` bytes go from `offset` on, a piece for each good block, without passing `limit`. */
export function routeAroundBadBlocks(mtd: Mtd, offset: number, length: number, limit = mtd.size): Route {
  const pieces = [];
  const skipped = [];
  let done = 0;
  for (let at = offset; done < length && at < limit; ) {
    const block = at - (at % mtd.eraseSize);
    const end = Math.min(block + mtd.eraseSize, limit);
    if (mtd.isBad(block)) {
      skipped.push(block);
    } else {
      const size = Math.min(end - at, length - done);
      pieces.push({ offset: at, size, done });
      done += size;
    }
    at = end;
  }
  return { pieces, skipped, complete: done === length };
}

/** `data`, filled up with erased bytes to a multiple of `unit`. */
export function padded(data: Uint8Array, unit: number): Uint8Array {
  const missing = (unit - (data.length % unit)) % unit;
  return missing ? Buffer.concat([data, Buffer.alloc(missing, 0xff)]) : data;
}

export function badBlocksOf(mtd: Mtd): readonly number[] {
  return routeAroundBadBlocks(mtd, 0, mtd.size).skipped;
}
