import type { SpiFlash } from '../../../drivers/spi-nor/flash.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { parseStrict } from '../../../lib/parse-number.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { NOT_SET, partitionArgument } from '../mtd/layout.ts';

export interface FlashRange {
  readonly offset: number;
  readonly length: number;
}

/** From an offset to the end of the chip, or a partition of `mtdparts`. */
export function rangeFrom(firmware: Firmware, flash: SpiFlash, text: ByteString): FlashRange {
  const offset = parseStrict(text, 16);
  if (offset === undefined) return partitionOn(firmware, flash, text);
  if (offset >= flash.size) throw new BoardError('Offset exceeds device limit');
  return { offset, length: flash.size - offset };
}

function partitionOn(firmware: Firmware, flash: SpiFlash, name: ByteString): FlashRange {
  const found = partitionArgument(firmware, name, 'nor');
  if (!found) throw new BoardError(NOT_SET);
  const { chip } = found.layout;
  if (chip.device.use() !== flash) throw new BoardError(`${name} is on ${chip.name}, not on the selected flash`);
  return { offset: found.partition.offset, length: found.partition.size };
}

/** The start of `limit`, with the length that `text` gives, if it does. */
export function shortened(limit: FlashRange, text: ByteString | undefined): FlashRange {
  const length = text === undefined ? limit.length : parseStrict(text, 16);
  if (length === undefined) throw new BoardError(`'${text}' is not a number`);
  if (length > limit.length) throw new BoardError('Size exceeds partition or device limit');
  return { offset: limit.offset, length };
}
