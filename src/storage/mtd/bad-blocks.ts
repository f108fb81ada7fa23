import type { Mtd } from '../../../drivers/flash/mtd.ts';
import { alignDown } from '../../../lib/numbers.ts';
import type { ByteRange } from '../../../state/store.ts';

/** The part of a transfer that goes into one good block. */
export interface Piece extends ByteRange {
  /** How many bytes of the transfer come before it. */
  readonly done: number;
  /** The bad blocks between the piece before and this one. */
  readonly skipped: readonly number[];
}

/** Where the bytes of a range go when bad blocks are skipped. Undefined if they do not fit before `limit`. */
export function routeAroundBadBlocks(mtd: Mtd, { offset, length }: ByteRange, limit = mtd.size): Piece[] | undefined {
  const pieces: Piece[] = [];
  let skipped: number[] = [];
  let at = offset;
  for (let done = 0; done < length; ) {
    if (at >= limit) return undefined;
    const block = alignDown(at, mtd.eraseSize);
    const end = Math.min(block + mtd.eraseSize, limit);
    if (mtd.isBad(block)) {
      skipped.push(block);
    } else {
      const piece = { offset: at, length: Math.min(end - at, length - done), done, skipped };
      pieces.push(piece);
      done += piece.length;
      skipped = [];
    }
    at = end;
  }
  return pieces;
}

/** A piece's share of the bytes of its transfer, as a view. */
export function bytesOf({ done, length }: Piece, transfer: Uint8Array): Uint8Array {
  return transfer.subarray(done, done + length);
}

/** The offsets of the bad blocks that a range touches. */
export function badBlocksOf(mtd: Mtd, { offset, length }: ByteRange = { offset: 0, length: mtd.size }): number[] {
  const bad = [];
  for (let block = alignDown(offset, mtd.eraseSize); block < offset + length; block += mtd.eraseSize) {
    if (mtd.isBad(block)) bad.push(block);
  }
  return bad;
}
