import { BoardError } from '../../lib/errors.ts';
import type { Device } from '../model/driver.ts';
import { I2C_BUS, type I2cBus } from './bus.ts';

export const MAX_OFFSET_LENGTH = 4;

/** A chip as its driver addresses it: each transfer begins with an offset, most significant byte first. */
export class I2cClient {
  constructor(
    readonly bus: I2cBus,
    readonly address: number,
    readonly offsetLength: number,
  ) {}

  /** The chip that a node on a bus describes. */
  static of(device: Device, offsetLength: number): I2cClient {
    const address = device.node.u32('reg');
    if (!device.parent || address === undefined) throw new BoardError(`${device.node.path} has no reg`, 'ENODEV');
    return new I2cClient(device.parent.as(I2C_BUS), address, offsetLength);
  }

  read(offset: number, length: number): Buffer {
    const received = Buffer.alloc(length);
    this.bus.transfer(this.address, this.#encode(offset), received, this.offsetLength);
    return received;
  }

  write(offset: number, data: Uint8Array): void {
    this.bus.transfer(this.address, Buffer.concat([this.#encode(offset), data]), undefined, this.offsetLength);
  }

  #encode(offset: number): Buffer {
    const bytes = Buffer.alloc(MAX_OFFSET_LENGTH);
    bytes.writeUInt32BE(offset >>> 0);
    return bytes.subarray(MAX_OFFSET_LENGTH - this.offsetLength);
  }
}
