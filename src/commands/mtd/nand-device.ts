import type { Device } from '../../../drivers/model/driver.ts';
import { NAND, type NandFlash } from '../../../drivers/nand/flash.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError, SilentFailure } from '../../../lib/errors.ts';
import { parseStrict } from '../../../lib/parse-number.ts';
import { defineSlot } from '../../../lib/slots.ts';
import type { Firmware } from '../../shell/firmware.ts';
import type { NandRange } from '../../storage/mtd/nand-transfer.ts';
import { describeRange, restOfChip, shortened } from './range.ts';
import { partitionArgument } from './variables.ts';

export const NO_DEVICES = '\nno devices available';

export const CURRENT_NAND = defineSlot(() => 0);

export interface NumberedRange extends NandRange {
  /** That of the chip. */
  readonly number: number;
}

export function currentNand({ devices, slots }: Firmware): Device<NandFlash> {
  const device = devices.find(NAND, slots.get(CURRENT_NAND));
  if (!device) throw new BoardError(NO_DEVICES, 'ENODEV');
  return device;
}

/** Makes a chip the current one. */
export function switchNand({ slots, console, env }: Firmware, device: Device<NandFlash>): void {
  if (slots.get(CURRENT_NAND) === device.seq) return;
  const flash = device.use();
  slots.set(CURRENT_NAND, device.seq);
  console.println(`Device ${device.seq}: nand${device.seq}... is now current device`);
  publishGeometry(env, flash);
}

export function publishGeometry(env: Firmware['env'], { pageSize, oobSize, eraseSize }: NandFlash): void {
  env.setHex('nand_writesize', pageSize);
  env.setHex('nand_oobsize', oobSize);
  env.setHex('nand_erasesize', eraseSize);
}

/** From an offset or a partition to its end. A partition may be on another chip. */
export function rangeToEnd(firmware: Firmware, place: ByteString): NumberedRange {
  const offset = parseStrict(place, 16);
  if (offset !== undefined) return fromOffset(currentNand(firmware), offset);
  const { partition, layout } = partitionArgument(firmware, place, 'nand');
  const { device } = layout.chip;
  const limit = partition.offset + partition.size;
  return { number: device.seq, flash: device.as(NAND), offset: partition.offset, length: partition.size, limit };
}

function fromOffset(device: Device<NandFlash>, offset: number): NumberedRange {
  const flash = device.use();
  return { ...restOfChip(offset, flash.size), number: device.seq, flash, limit: flash.size };
}

/** Reads `<offset> [<size>]`, shows the range, and makes its chip the current one. */
export function announceRange(firmware: Firmware, place = '0', size?: ByteString): NumberedRange {
  const range = shortened(rangeToEnd(firmware, place), size);
  if (range.length === 0) throw new SilentFailure('nand refuses a size of 0');
  firmware.console.println(`device ${range.number} ${describeRange(range, range.flash.size)}`);
  const device = firmware.devices.find(NAND, range.number);
  if (device) switchNand(firmware, device);
  return range;
}
