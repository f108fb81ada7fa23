// The three ways in which `nand read` and `nand write` move bytes: data with its ECC, raw pages, and spare areas.
import type { NandFlash } from '../../../drivers/nand/flash.ts';
import { rawPageSize } from '../../../drivers/nand/geometry.ts';
import { sameBytes } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { alignDown, hex } from '../../../lib/numbers.ts';
import type { ByteRange } from '../../../state/store.ts';
import { type Piece, routeAroundBadBlocks } from './bad-blocks.ts';
import { padded } from './padding.ts';

export type Direction = 'read' | 'write';

export interface NandRange extends ByteRange {
  readonly flash: NandFlash;
  /** Where the partition or the chip ends. */
  readonly limit: number;
}

const mismatch = (): BoardError => new BoardError('the flash does not read back as it was written', 'EIO');

export function checkPageAligned({ flash, offset }: NandRange, direction: Direction): void {
  if (offset % flash.pageSize) throw new BoardError(`Attempt to ${direction} non page-aligned data`);
}

/** The good blocks that the data of a range comes from or goes to. */
export function routeData(range: NandRange, direction: Direction): Piece[] {
  checkPageAligned(range, direction);
  const pieces = routeAroundBadBlocks(range.flash, range);
  if (!pieces) throw new BoardError(`Attempt to ${direction} outside the flash area`);
  if (pieces.some(({ offset }) => offset >= range.limit)) {
    throw new BoardError(`Size of ${direction} exceeds partition or device limit`);
  }
  return pieces;
}

/** If the ECC cannot correct the data, this fails after `into` is filled. */
export function readCorrected(flash: NandFlash, offset: number, into: Uint8Array): void {
  if (flash.read(offset, into).uncorrectable) {
    throw new BoardError(`the block at 0x${hex(offset)} has more flipped bits than its ECC corrects`, 'EBADMSG');
  }
}

/** Whether the flash holds `data`. Pages that were not erased take a write without complaint, and then do not. */
export function readsBack(flash: NandFlash, offset: number, data: Uint8Array): boolean {
  const found = Buffer.allocUnsafe(data.length);
  return !flash.read(offset, found).uncorrectable && sameBytes(found, data);
}

export function writeVerified(flash: NandFlash, offset: number, data: Uint8Array): void {
  flash.write(offset, data);
  if (!readsBack(flash, offset, data)) throw mismatch();
}

/** A page's data and spare area as the chip gives them, with no ECC. */
export function readRawPage(flash: NandFlash, page: number): Buffer {
  const raw = Buffer.alloc(rawPageSize(flash));
  flash.readRaw(page, raw);
  return raw;
}

export function writeRawVerified(flash: NandFlash, page: number, raw: Uint8Array): void {
  flash.writeRaw(page, raw);
  if (!sameBytes(readRawPage(flash, page), raw)) throw mismatch();
}

/** The spare areas of successive pages, one after another, from the page that `offset` is in. */
export function readSpareAreas(flash: NandFlash, offset: number, into: Uint8Array): void {
  const { pageSize, oobSize } = flash;
  let page = alignDown(offset, pageSize);
  for (let done = 0; done < into.length; done += oobSize) {
    flash.readRaw(page, into.subarray(done, done + oobSize), pageSize);
    page += pageSize;
  }
}

/** U-Boot writes only one spare area at a time. */
export function checkFitsSpareArea({ oobSize }: NandFlash, length: number): void {
  if (length > oobSize) throw new BoardError(`Attempt to write past the ${oobSize} spare bytes of a page`);
}

/** That of the page which `offset` is in. */
export function writeSpareArea(flash: NandFlash, offset: number, spare: Uint8Array): void {
  const { pageSize, oobSize } = flash;
  flash.writeRaw(alignDown(offset, pageSize), padded(spare, oobSize), pageSize);
}
