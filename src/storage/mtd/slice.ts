import type { Mtd } from '../../../drivers/flash/mtd.ts';
import { BoardError } from '../../../lib/errors.ts';
import { hex } from '../../../lib/numbers.ts';
import type { Partition } from './mtdparts.ts';

/** A partition, as a device of its own. */
export function slice(whole: Mtd, { offset: start, size, readOnly }: Partition): Mtd {
  const { type, eraseSize, writeSize, subpageSize, bitflipThreshold } = whole;
  const toRead = (offset: number, length: number): number => {
    if (offset + length <= size) return start + offset;
    throw new BoardError(`0x${hex(offset)}+0x${hex(length)} is past the end of the partition`);
  };
  const toChange = (offset: number, length: number): number => {
    if (readOnly) throw new BoardError('the partition is read-only', 'EROFS');
    return toRead(offset, length);
  };
  return {
    type,
    size,
    eraseSize,
    writeSize,
    subpageSize,
    bitflipThreshold,
    read: (offset, into) => whole.read(toRead(offset, into.length), into),
    write: (offset, data) => whole.write(toChange(offset, data.length), data),
    erase: (offset) => whole.erase(toChange(offset, eraseSize)),
    isBad: (offset) => whole.isBad(toRead(offset, 1)),
    markBad: (offset) => whole.markBad(toChange(offset, 1)),
  };
}
