// Battery-backed RAM, as a place for the environment. It has no protocol and no chip model: the device is its store,
// and the firmware reads and writes the bytes directly. The binding, `sandboard,nvram`, is this project's own, with a
// `size` and perhaps a `sandbox,filename`.
import { BoardError } from '../../lib/errors.ts';
import { MiB } from '../../lib/numbers.ts';
import type { Store } from '../../state/store.ts';
import { type Device, type Driver, defineClass } from '../model/driver.ts';
import { restoreStore, saveStore } from '../model/saved-store.ts';

export const NVRAM = defineClass<Store>('nvram');

function cellsOf(device: Device): Store {
  const size = device.node.u32('size') ?? 0;
  if (size < 1 || size > 16 * MiB) throw new BoardError(`${device.node.path}: size must be from 1 byte to 16 MiB`);
  return device.image('sandbox,filename', size, 0);
}

export const nvramDriver: Driver<Store> = {
  name: 'sandboard_nvram',
  class: NVRAM,
  compatible: ['sandboard,nvram'],
  check: cellsOf,
  probe: cellsOf,
  state: {
    read: (device, saved) => restoreStore(saved, 'contents', cellsOf(device)),
    write: (device, saved) => saveStore(saved, 'contents', cellsOf(device)),
  },
};
