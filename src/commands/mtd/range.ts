// What `nand` and `sf` have in common in their `<offset> [<size>]`.
import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { hex } from '../../../lib/numbers.ts';
import { parseStrict } from '../../../lib/parse-number.ts';
import type { ByteRange } from '../../../state/store.ts';

export function restOfChip(offset: number, chipSize: number): ByteRange {
  if (offset >= chipSize) throw new BoardError('Offset exceeds device limit');
  return { offset, length: chipSize - offset };
}

/** The start of `whole`, with the length that `text` gives, if it does. */
export function shortened<T extends ByteRange>(whole: T, text: ByteString | undefined): T {
  if (text === undefined) return whole;
  const length = parseStrict(text, 16);
  if (length === undefined) throw new BoardError(`'${text}' is not a number`);
  if (length > whole.length) throw new BoardError('Size exceeds partition or device limit');
  return { ...whole, length };
}

export function describeRange({ offset, length }: ByteRange, chipSize: number): string {
  return length === chipSize ? 'whole chip' : `offset 0x${hex(offset)}, size 0x${hex(length)}`;
}
