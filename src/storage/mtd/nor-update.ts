import type { NorFlash } from '../../../drivers/flash/mtd.ts';
import { sameBytes } from '../../../lib/bytes.ts';
import { alignDown } from '../../../lib/numbers.ts';
import { readStore } from '../../../state/store.ts';

/**
 * Erases and writes only the sectors that differ, and keeps what they hold outside the range.
 * Returns how many bytes it skipped.
 */
export function updateFlash(flash: NorFlash, offset: number, data: Uint8Array): number {
  let skipped = 0;
  for (let done = 0; done < data.length; ) {
    const sectorOffset = alignDown(offset + done, flash.eraseSize);
    const start = offset + done - sectorOffset;
    const piece = data.subarray(done, done + flash.eraseSize - start);
    const sector = readStore(flash, sectorOffset, flash.eraseSize);
    if (sameBytes(sector.subarray(start, start + piece.length), piece)) {
      skipped += piece.length;
    } else {
      sector.set(piece, start);
      flash.erase(sectorOffset, flash.eraseSize);
      flash.write(sectorOffset, sector);
    }
    done += piece.length;
  }
  return skipped;
}
