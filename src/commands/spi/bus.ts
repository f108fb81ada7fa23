import type { Device } from '../../../drivers/model/driver.ts';
import { SPI_BUS, type SpiBus } from '../../../drivers/spi/bus.ts';
import { BoardError, ERRNO } from '../../../lib/errors.ts';
import type { Firmware } from '../../shell/firmware.ts';

export function requireBus({ devices }: Firmware, number: number): Device<SpiBus> {
  const bus = devices.find(SPI_BUS, number);
  if (!bus) throw new BoardError(`Invalid bus ${number} (err=${-ERRNO.ENODEV})`, 'ENODEV');
  return bus;
}
