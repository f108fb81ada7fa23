import type { Store } from '../../state/store.ts';
import { type Driver, defineClass } from '../model/driver.ts';
import { openDiskImage } from './disk-image.ts';

/** A disk that is nothing but its blocks. */
export interface PlainDisk {
  /** Undefined while its image is missing. */
  open(): Store | undefined;
}

/** The driver of the `sandbox,<name>` nodes, in a class of that name. */
export function plainDiskDriver(name: string): Driver<PlainDisk> {
  return {
    name: `sandbox_${name}`,
    class: defineClass(name),
    compatible: [`sandbox,${name}`],
    probe: (device) => ({ open: () => openDiskImage(device, 'filename') }),
  };
}
