// Ways to try out a NAND chip and its ECC from the firmware. Both rewrite whole blocks.
import { ERASED, isErased } from '../../../drivers/flash/cells.ts';
import { flipBit } from '../../../drivers/nand/ecc/code.ts';
import type { NandFlash } from '../../../drivers/nand/flash.ts';
import { pagesPerBlock } from '../../../drivers/nand/geometry.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { alignDown, hex } from '../../../lib/numbers.ts';
import { readRawPage, readsBack } from './nand-transfer.ts';

const TORTURE_PATTERNS = [0xa5, 0x5a, 0x00];

/** The block did not pass. Any other failure of `tortureBlock` means that the test could not be made. */
export class TortureFailure extends BoardError {
  constructor(operation: 'erase' | 'write', block: number) {
    super(`${operation}() failed for block at 0x${hex(block)}`, 'EIO');
  }
}

/** Erases a block and fills it with each pattern in turn, and reads it back after both. */
export function tortureBlock(flash: NandFlash, block: number): void {
  const expected = Buffer.alloc(flash.eraseSize);
  for (const pattern of TORTURE_PATTERNS) {
    expected.fill(ERASED);
    const eraseFailure = attempt(() => flash.erase(block));
    if (eraseFailure || !readsBack(flash, block, expected)) throw new TortureFailure('erase', block);

    expected.fill(pattern);
    const writeFailure = attempt(() => flash.write(block, expected));
    if (writeFailure || !readsBack(flash, block, expected)) throw new TortureFailure('write', block);
  }
}

/**
 * Flips a bit of the data, by erasing its block and writing it back with the old check bytes.
 * `announce` is given the byte's new value just before its page is written.
 */
export function injectBitError(flash: NandFlash, offset: number, bit: number, announce: (byte: number) => void): void {
  const block = alignDown(offset, flash.eraseSize);
  const pages = Array.from({ length: pagesPerBlock(flash) }, (_, index) => {
    const start = block + index * flash.pageSize;
    return { start, raw: readRawPage(flash, start) };
  });
  flash.erase(block);
  for (const { start, raw } of pages) {
    if (start === alignDown(offset, flash.pageSize)) {
      flipBit(raw, offset - start, bit);
      announce(raw.readUInt8(offset - start));
    }
    if (!isErased(raw)) flash.writeRaw(start, raw);
  }
}
