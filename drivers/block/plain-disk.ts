import type { Store } from '../../state/store.ts';
import { type DeviceClass, type Driver, defineClass } from '../model/driver.ts';
import { openDiskImage } from './disk-image.ts';

/** A disk that is nothing but its blocks. */
export interface PlainDisk {
  /** Undefined while its image is missing. */
  open(): Store | undefined;
}

export const SATA = defineClass<PlainDisk>('sata');
/** The host devices that are bound from the start. */
export const HOST_DISK = defineClass<PlainDisk>('host');

function plainDiskDriver(deviceClass: DeviceClass<PlainDisk>): Driver<PlainDisk> {
  return {
    name: `sandbox_${deviceClass.name}`,
    class: deviceClass,
    compatible: [`sandbox,${deviceClass.name}`],
    probe: (device) => ({ open: () => openDiskImage(device, 'filename') }),
  };
}

export const sataDriver = plainDiskDriver(SATA);
export const hostDiskDriver = plainDiskDriver(HOST_DISK);
