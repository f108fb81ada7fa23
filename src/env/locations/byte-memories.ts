import { EEPROM } from '../../../drivers/eeprom/eeprom.ts';
import type { DeviceClass } from '../../../drivers/model/driver.ts';
import { NVRAM } from '../../../drivers/nvram/nvram.ts';
import { readStore } from '../../../state/store.ts';
import { DEFAULT_ENV_SIZE, deviceAt, type EnvCopy, type EnvLocation, locate } from '../location.ts';

/** A memory that needs no erase. By default the largest one holds a single copy at its start. */
function byteMemory<T extends { readonly size: number }>(
  name: string,
  deviceClass: DeviceClass<T>,
  copyAt: (memory: T, offset: number, size: number) => EnvCopy,
): EnvLocation {
  return {
    name,
    defaults({ devices }) {
      const [device] = devices.list(deviceClass).sort((a, b) => b.use().size - a.use().size);
      if (!device) return undefined;
      const size = Math.min(device.use().size, DEFAULT_ENV_SIZE);
      return { size, header: 'plain', scheme: 'count', places: [{ device: device.node.path, offset: 0 }] };
    },
    open(machine, place, size) {
      const memory = deviceAt(machine, place, deviceClass);
      return copyAt(memory, locate(place, size, memory.size), size);
    },
  };
}

export const eepromLocation = byteMemory('EEPROM', EEPROM, (eeprom, offset, size) => ({
  read: () => eeprom.read(offset, size),
  write: (image) => eeprom.write(offset, image),
}));

export const nvramLocation = byteMemory('NVRAM', NVRAM, (store, offset, size) => ({
  read: () => readStore(store, offset, size),
  write: (image) => store.write(offset, image, 'bytes'),
}));
