import type { SpiFlash } from '../../../drivers/spi-nor/flash.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { parseStrict } from '../../../lib/parse-number.ts';
import type { Firmware } from '../../shell/command.ts';

export interface FlashRange {
  readonly offset: number;
  readonly length: number;
}

/** From an offset to the end of the chip. */
export function rangeFrom(_firmware: Firmware, flash: SpiFlash, text: ByteString): FlashRange {
  const offset = parseStrict(text, 16);
  if (offset === undefined) throw new BoardError("mtdparts variable not set, see 'help mtdparts'");
  if (offset >= flash.size) throw new BoardError('Offset exceeds device limit');
  return { offset, length: flash.size - offset };
}

/** The start of `limit`, with the length that `text` gives, if it does. */
export function shortened(limit: FlashRange, text: ByteString | undefined): FlashRange {
  const length = text === undefined ? limit.length : parseStrict(text, 16);
  if (length === undefined) throw new BoardError(`'${text}' is not a number`);
  if (length > limit.length) throw new BoardError('Size exceeds partition or device limit');
  return { offset: limit.offset, length };
}
