import { BlockDevice } from '../../../drivers/block/block-device.ts';
import { plainDiskDriver } from '../../../drivers/block/plain-disk.ts';
import type { BlockAccess } from './interface.ts';

/** For an interface whose disks are nothing but their blocks, and are always there. */
export function plainDisks(name: string): BlockAccess {
  const driver = plainDiskDriver(name);
  return {
    driver,
    drives: ({ devices }) => devices.list(driver.class).map((device) => ({ number: device.seq, name: device.name })),
    open({ devices, events }, number) {
      const store = devices.find(driver.class, number)?.use().open();
      return store && new BlockDevice({ iface: name, number }, store, events);
    },
  };
}
