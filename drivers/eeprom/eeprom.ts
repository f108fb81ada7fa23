import { BoardError } from '../../lib/errors.ts';
import { hex } from '../../lib/numbers.ts';
import { I2cClient } from '../i2c/client.ts';
import { type Device, type Driver, defineClass } from '../model/driver.ts';
import { blockSize, type EepromPart, NAMED_PARTS, partOf, WRITE_CYCLE_MICROS } from './parts.ts';

export interface Eeprom {
  readonly size: number;
  read(offset: number, length: number): Buffer;
  /** Needs no erase, and may cross pages. */
  write(offset: number, data: Uint8Array): void;
}

export const EEPROM = defineClass<Eeprom>('i2c_eeprom');

class I2cEeprom implements Eeprom {
  readonly size: number;
  readonly #part: EepromPart;
  readonly #firstBlock: I2cClient;

  constructor(private readonly device: Device) {
    this.#part = partOf(device.node);
    this.#firstBlock = I2cClient.of(device, this.#part.offsetLength);
    this.size = this.#part.size;
  }

  read(offset: number, length: number): Buffer {
    this.#checkRange(offset, length);
    return this.#clientFor(offset).read(offset, length);
  }

  write(offset: number, data: Uint8Array): void {
    this.#checkRange(offset, data.length);
    if (this.device.node.has('read-only')) throw new BoardError(`${this.device.name} is read-only`, 'EROFS');
    const { pageSize } = this.#part;
    for (let done = 0; done < data.length; ) {
      const at = offset + done;
      const piece = data.subarray(done, done + pageSize - (at % pageSize));
      this.#clientFor(at).write(at, piece);
      this.device.hardware.clock.skip(WRITE_CYCLE_MICROS);
      done += piece.length;
    }
  }

  #clientFor(offset: number): I2cClient {
    const { bus, address, offsetLength } = this.#firstBlock;
    return new I2cClient(bus, address + Math.floor(offset / blockSize(this.#part)), offsetLength);
  }

  #checkRange(offset: number, length: number): void {
    if (offset + length <= this.size) return;
    const last = hex(offset + Math.max(length - 1, 0));
    throw new BoardError(`Offset ${last} is past the end of ${this.device.name} (${this.size} bytes)`, 'ERANGE');
  }
}

export const eepromDriver: Driver<Eeprom> = {
  name: 'i2c_eeprom',
  class: EEPROM,
  compatible: ['i2c-eeprom', ...Object.keys(NAMED_PARTS)],
  probe: (device) => new I2cEeprom(device),
};
