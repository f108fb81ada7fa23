import type { Mtd, NorFlash, ReadResult } from '../../../drivers/flash/mtd.ts';
import { BoardError } from '../../../lib/errors.ts';

const CLEAN_READ: ReadResult = Object.freeze({ bitflips: 0, uncorrectable: false });

/** NOR flash as an `Mtd`: one with no pages, no ECC and no bad blocks. */
export function norMtd(flash: NorFlash): Mtd {
  const { size, eraseSize } = flash;
  return {
    type: 'nor',
    size,
    eraseSize,
    writeSize: 1,
    subpageSize: 1,
    bitflipThreshold: 0,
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
