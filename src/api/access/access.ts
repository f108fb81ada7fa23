import { I2C_BUS, type I2cBus } from '../../../drivers/i2c/bus.ts';
import type { Device, DeviceClass } from '../../../drivers/model/driver.ts';
import { SPI_BUS } from '../../../drivers/spi/bus.ts';
import { SPI_FLASH } from '../../../drivers/spi-nor/flash.ts';
import { arrayOf } from '../../../drivers/spi-nor/index.ts';
import { decodeUtf8, encodeUtf8 } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { refusalOf } from '../../env/environment.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { findBlockDevice } from '../../storage/block/devices.ts';
import { requireBytes, requireWhole } from './checks.ts';
import { diskOf, findStore, flashMediumOf, mediumOf, synced } from './media.ts';
import type { EcDevice, GpioLine, Lcd, PacketDevice } from './peripheral-types.ts';
import { ecOf, gpioOf, lcdOf, nandOf, tpmOf } from './peripherals.ts';
import type * as Public from './types.ts';

export class Access implements Public.BoardAccess {
  readonly env: Public.Variables;
  readonly ram: Public.Memory;
  readonly clock: Public.BoardClock;
  readonly #firmware: () => Firmware;

  /** `firmware` is asked at each access, since a restart replaces it. */
  constructor(firmware: () => Firmware) {
    this.#firmware = firmware;
    this.env = variablesOf(firmware);
    this.ram = memoryOf(firmware);
    this.clock = clockOf(firmware().clock);
  }

  spi(bus: number, chipSelect: number): Public.SpiDevice {
    const port = () => this.#controller(SPI_BUS, bus).use().port(chipSelect);
    this.#synced(port);
    return { transfer: (mosi) => this.#synced(() => port().transfer(requireBytes(mosi))) };
  }

  i2c(bus: number, address: number): Public.I2cDevice {
    const wires = (): I2cBus => this.#controller(I2C_BUS, bus).use();
    requireWhole({ address });
    wires();
    return {
      probe: () => this.#synced(() => wires().probe(address)),
      transfer: (sent, readLength = 0) => {
        requireWhole({ readLength });
        const received = new Uint8Array(readLength);
        this.#synced(() => wires().transfer(address, requireBytes(sent), received));
        return received;
      },
    };
  }

  flash(bus = 0, chipSelect = 0): Public.FlashMedium {
    const device = this.#controller(SPI_BUS, bus).use().deviceAt(chipSelect);
    if (device?.driver.class !== SPI_FLASH) {
      throw new BoardError(`there is no flash at SPI ${bus}:${chipSelect}`, 'ENODEV');
    }
    return flashMediumOf(this.#firmware(), arrayOf(device));
  }

  disk(iface: string, number: number, hardwarePartition = 0): Public.Disk {
    const device = this.#synced(() => findBlockDevice(this.#firmware(), iface, number, hardwarePartition));
    if (device) return diskOf(this.#firmware(), device);
    const suffix = hardwarePartition ? `.${hardwarePartition}` : '';
    throw new BoardError(`there is no disk at ${iface} ${number}${suffix}`, 'ENODEV');
  }

  nand(number = 0): Public.NandDevice {
    return nandOf(this.#firmware, number);
  }

  gpio(name: string): GpioLine {
    return gpioOf(this.#firmware, name);
  }

  tpm(): PacketDevice {
    return tpmOf(this.#firmware);
  }

  ec(): EcDevice {
    return ecOf(this.#firmware);
  }

  lcd(): Lcd {
    return lcdOf(this.#firmware);
  }

  medium(name: string): Public.Medium {
    return this.#synced(() => mediumOf(this.#firmware(), findStore(this.#firmware(), name)));
  }

  #controller<T>(deviceClass: DeviceClass<T>, seq: number): Device<T> {
    const device = this.#firmware().devices.find(deviceClass, seq);
    if (!device) throw new BoardError(`there is no ${deviceClass.name.toUpperCase()} bus ${seq}`, 'ENODEV');
    return device;
  }

  #synced<T>(work: () => T): T {
    return synced(this.#firmware(), work);
  }
}

function variablesOf(firmware: () => Firmware): Public.Variables {
  return {
    get(name) {
      const value = firmware().env.get(encodeUtf8(name));
      return value && decodeUtf8(value);
    },
    set(name, value) {
      if (value !== undefined && typeof value !== 'string')
        throw new BoardError(`the value of ${name} must be a string`);
      if (`${name}${value}`.includes('\0')) throw new BoardError('a variable cannot hold a NUL character');
      const refusal = refusalOf(() => firmware().env.setOrFail(encodeUtf8(name), value && encodeUtf8(value)));
      if (refusal) throw new BoardError(`the environment refuses to ${value ? 'set' : 'delete'} '${name}'`, 'EPERM');
    },
    all() {
      const variables = firmware().env.variables();
      return Object.fromEntries(variables.map(([name, value]) => [decodeUtf8(name), decodeUtf8(value)]));
    },
  };
}

function memoryOf(firmware: () => Firmware): Public.Memory {
  const { base, size } = firmware().ram;
  return {
    base,
    size,
    read(address, length) {
      requireWhole({ address, length });
      return new Uint8Array(firmware().ram.view(address, length));
    },
    write(address, data) {
      requireWhole({ address });
      firmware().ram.write(address, requireBytes(data));
    },
  };
}

export function clockOf(clock: Firmware['clock']): Public.BoardClock {
  return {
    get micros() {
      return clock.micros();
    },
    advance(micros) {
      if (!(Number.isFinite(micros) && micros >= 0)) throw new BoardError(`time cannot advance by ${micros}`);
      clock.skip(micros);
    },
  };
}
