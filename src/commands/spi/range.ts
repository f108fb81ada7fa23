import type { SpiFlash } from '../../../drivers/spi-nor/flash.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { parseStrict } from '../../../lib/parse-number.ts';
import type { ByteRange } from '../../../state/store.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { restOfChip } from '../mtd/range.ts';
import { MTDPARTS_NOT_SET, MtdidsNotSet, partitionArgument } from '../mtd/variables.ts';

/** From an offset to the end of the chip, or a partition of `mtdparts`. */
export function rangeFrom(firmware: Firmware, flash: SpiFlash, text: ByteString): ByteRange {
  const offset = parseStrict(text, 16);
  return offset === undefined ? partitionOn(firmware, flash, text) : restOfChip(offset, flash.size);
}

function partitionOn(firmware: Firmware, flash: SpiFlash, name: ByteString): ByteRange {
  const listed = attempt(() => partitionArgument(firmware, name, 'nor'));
  if (listed instanceof MtdidsNotSet) throw new BoardError(MTDPARTS_NOT_SET);
  if (listed instanceof BoardError) throw listed;
  const { chip } = listed.layout;
  if (chip.device.use() !== flash) throw new BoardError(`${name} is on ${chip.name}, not on the selected flash`);
  return { offset: listed.partition.offset, length: listed.partition.size };
}
