// The SPI bus: a controller with a chip select for each child of its node, and one data line each way.
// A driver and its chip meet only in transfers of bytes, which take their time on the board's clock.
// Start at port.ts for a transfer. This file connects each chip select to the chip that its driver makes.
import { BoardError } from '../../lib/errors.ts';
import { type Device, type Driver, defineClass } from '../model/driver.ts';
import { type SpiChip, SpiPort } from './port.ts';

/** The driver of a node on an SPI bus, with the chip that answers there. */
export interface SpiDeviceDriver<T = unknown> extends Driver<T> {
  createChip(device: Device): SpiChip;
}

export interface SpiBus {
  /** The device whose node has this chip select as its `reg`. */
  deviceAt(chipSelect: number): Device | undefined;
  port(chipSelect: number): SpiPort;
}

export const SPI_BUS = defineClass<SpiBus>('spi');

const DEFAULT_HZ = 40_000_000;

export const chipSelectOf = (device: Device): number => device.node.u32('reg') ?? 0;

/** The wires of the chip select that `device` sits on. */
export function portOf(device: Device): SpiPort {
  if (!device.parent) throw new BoardError(`${device.node.path} is not on an SPI bus`, 'ENODEV');
  return device.parent.as(SPI_BUS).port(chipSelectOf(device));
}

export const spiBusDriver: Driver<SpiBus> = {
  name: 'sandbox_spi',
  class: SPI_BUS,
  compatible: ['sandbox,spi'],
  children: 'by-compatible',
  probe(bus) {
    const ports = new Map<number, SpiPort>();
    const deviceAt = (chipSelect: number): Device | undefined =>
      bus.children.find((child) => chipSelectOf(child) === chipSelect);
    const connect = (chipSelect: number): SpiPort => {
      const device = deviceAt(chipSelect);
      if (!device || !('createChip' in device.driver)) {
        throw new BoardError(`there is no chip at SPI ${bus.seq}:${chipSelect}`, 'ENODEV');
      }
      const chip = (device.driver as SpiDeviceDriver).createChip(device);
      const hz = device.node.u32('spi-max-frequency') || DEFAULT_HZ;
      return new SpiPort(chip, { bus: bus.seq, chipSelect, hz }, bus.hardware);
    };
    return {
      deviceAt,
      port(chipSelect) {
        const port = ports.get(chipSelect) ?? connect(chipSelect);
        ports.set(chipSelect, port);
        return port;
      },
    };
  },
};
