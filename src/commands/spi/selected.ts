import type { Device } from '../../../drivers/model/driver.ts';
import { chipSelectOf } from '../../../drivers/spi/bus.ts';
import { SPI_FLASH, type SpiFlash } from '../../../drivers/spi-nor/flash.ts';
import { reprobe } from '../../../drivers/spi-nor/index.ts';
import { attempt, BoardError, ERRNO } from '../../../lib/errors.ts';
import { formatSize } from '../../../lib/numbers.ts';
import { parseStrict } from '../../../lib/parse-number.ts';
import { defineSlot } from '../../../lib/slots.ts';
import { defineCommand, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { requireBus } from './bus.ts';

/** The number of the flash that `sf probe` found last. */
const SELECTED = defineSlot((): number | undefined => undefined);

export function selectedFlash({ devices, slots }: Firmware): Device<SpiFlash> {
  const number = slots.get(SELECTED);
  const device = number === undefined ? undefined : devices.find(SPI_FLASH, number);
  if (!device) throw new BoardError("No SPI flash selected. Please run `sf probe'", 'ENODEV');
  return device;
}

export const positionOf = (device: Device): string => `${device.parent?.seq}:${chipSelectOf(device)}`;

function requireFlash(firmware: Firmware, busNumber: number, chipSelect: number): Device<SpiFlash> {
  const bus = requireBus(firmware, busNumber);
  const device = firmware.devices.list(SPI_FLASH).find((flash) => flash === bus.use().deviceAt(chipSelect));
  if (device) return device;
  const cause = `Invalid chip select ${busNumber}:${chipSelect} (err=${-ERRNO.ENODEV})`;
  throw new BoardError(`${bus.driver.name} ${bus.name}: ${cause}`, 'ENODEV');
}

function describe({ name, pageSize, eraseSize, size }: SpiFlash): string {
  const units = `page size ${formatSize(pageSize)}, erase size ${formatSize(eraseSize)}`;
  return `${name} with ${units}, total ${formatSize(size)}`;
}

export const probe = defineCommand({
  name: 'probe',
  summary: 'find a flash chip by its JEDEC ID, and select it',
  usage: '[[<bus>:]<cs> [<hz> [<mode>]]]',
  run(firmware, [target = '0', hz = '0', mode = '0']) {
    const { console, slots } = firmware;
    const numbers = target.split(':').map((part) => parseStrict(part, 0));
    const [chipSelect, bus = 0] = numbers.toReversed();
    const parsed = [...numbers, parseStrict(hz, 0), parseStrict(mode, 16)];
    if (chipSelect === undefined || numbers.length > 2 || parsed.includes(undefined)) return USAGE;
    slots.set(SELECTED, undefined);
    const failure = attempt(() => {
      const device = requireFlash(firmware, bus, chipSelect);
      console.println(`SF: Detected ${describe(reprobe(device))}`);
      slots.set(SELECTED, device.seq);
    });
    if (!failure) return 0;
    const verdict = `Failed to initialize SPI flash at ${bus}:${chipSelect} (error ${failure.errno})`;
    console.println(`${failure.message}\n${verdict}`);
    return 1;
  },
});
