import type { Device } from '../../../drivers/model/driver.ts';
import { NAND, type NandFlash } from '../../../drivers/nand/flash.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { hex } from '../../../lib/numbers.ts';
import { parseStrict } from '../../../lib/parse-number.ts';
import { defineSlot } from '../../../lib/slots.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { type FlashRange, shortened } from '../spi/range.ts';
import { partitionArgument } from './layout.ts';

export const NO_DEVICES = '\nno devices available';

export const CURRENT_NAND = defineSlot(() => 0);

export interface NandRange extends FlashRange {
  readonly number: number;
  readonly flash: NandFlash;
  /** Where the partition or the chip ends. */
  readonly limit: number;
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

/** From an offset or a partition to its end. A partition may be on another chip. Undefined for a silent failure. */
export function rangeToEnd(firmware: Firmware, place: ByteString): NandRange | undefined {
  const offset = parseStrict(place, 16);
  if (offset !== undefined) {
    const device = currentNand(firmware);
    const flash = device.use();
    if (offset >= flash.size) throw new BoardError('Offset exceeds device limit');
    return { number: device.seq, flash, offset, length: flash.size - offset, limit: flash.size };
  }
  const found = partitionArgument(firmware, place, 'nand');
  if (!found) return undefined;
  const { partition, layout } = found;
  const { device } = layout.chip;
  const limit = partition.offset + partition.size;
  return { number: device.seq, flash: device.as(NAND), offset: partition.offset, length: partition.size, limit };
}

/** Reads `<offset> [<size>]`, shows the range, and makes its chip the current one. */
export function announceRange(firmware: Firmware, place = '0', size?: ByteString): NandRange | undefined {
  const whole = rangeToEnd(firmware, place);
  const range = whole && { ...whole, ...shortened(whole, size) };
  if (!range?.length) return undefined;
  const { number, flash, offset, length } = range;
  const where = length === flash.size ? 'whole chip' : `offset 0x${hex(offset)}, size 0x${hex(length)}`;
  firmware.console.println(`device ${number} ${where}`);
  const device = firmware.devices.find(NAND, number);
  if (device) switchNand(firmware, device);
  return range;
}
