import type { Device } from '../../../drivers/model/driver.ts';
import { chipSelectOf, SPI_BUS } from '../../../drivers/spi/bus.ts';
import { SPI_FLASH, type SpiFlash } from '../../../drivers/spi-nor/flash.ts';
import { reprobe } from '../../../drivers/spi-nor/index.ts';
import { PAGE_SIZE } from '../../../drivers/spi-nor/parts.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { formatSize } from '../../../lib/numbers.ts';
import { parseStrict } from '../../../lib/parse-number.ts';
import { defineSlot } from '../../../lib/slots.ts';
import { defineCommand, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';

/** The number of the flash that `sf probe` found last. */
const SELECTED = defineSlot((): number | undefined => undefined);

export function selectedFlash({ devices, slots }: Firmware): Device<SpiFlash> {
  const device = devices.find(SPI_FLASH, slots.get(SELECTED) ?? -1);
  if (!device) throw new BoardError("No SPI flash selected. Please run `sf probe'", 'ENODEV');
  return device;
}

export const positionOf = (device: Device): string => `${device.parent?.seq}:${chipSelectOf(device)}`;

function findFlash({ devices }: Firmware, busNumber: number, chipSelect: number): Device<SpiFlash> {
  const bus = devices.find(SPI_BUS, busNumber);
  if (!bus) throw new BoardError(`Invalid bus ${busNumber} (err=-19)`, 'ENODEV');
  const device = devices.list(SPI_FLASH).find((flash) => flash === bus.use().deviceAt(chipSelect));
  if (device) return device;
  throw new BoardError(
    `${bus.driver.name} ${bus.name}: Invalid chip select ${busNumber}:${chipSelect} (err=-19)`,
    'ENODEV',
  );
}

export const probe = defineCommand({
  name: 'probe',
  summary: 'find a flash chip by its JEDEC ID, and select it',
  usage: '[[<bus>:]<cs> [<hz> [<mode>]]]',
  run(firmware, [target = '0', hz = '0', mode = '0']: readonly ByteString[]) {
    const { console, slots } = firmware;
    const numbers = target.split(':').map((part) => parseStrict(part, 0));
    const [chipSelect, bus = 0] = numbers.toReversed();
    const parsed = [...numbers, parseStrict(hz, 0), parseStrict(mode, 16)];
    if (chipSelect === undefined || numbers.length > 2 || parsed.includes(undefined)) return USAGE;
    slots.set(SELECTED, undefined);
    const failure = attempt(() => {
      const device = findFlash(firmware, bus, chipSelect);
      const { name, eraseSize, size } = reprobe(device);
      const geometry = `page size ${formatSize(PAGE_SIZE)}, erase size ${formatSize(eraseSize)}, total ${formatSize(size)}`;
      console.println(`SF: Detected ${name} with ${geometry}`);
      slots.set(SELECTED, device.seq);
    });
    if (!failure) return 0;
    console.println(
      `${failure.message}\nFailed to initialize SPI flash at ${bus}:${chipSelect} (error ${failure.errno})`,
    );
    return 1;
  },
});
