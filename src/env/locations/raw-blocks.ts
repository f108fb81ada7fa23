import { MiB } from '../../../lib/numbers.ts';
import type { Machine } from '../../console/machine.ts';
import { BlockVolume } from '../../storage/block/block-volume.ts';
import { BLOCK_INTERFACES } from '../../storage/block/interfaces.ts';
import { readVolume } from '../../storage/block/volume.ts';
import { DEFAULT_ENV_SIZE, type EnvLocation, locate, redundantDefaults } from '../location.ts';
import { findDiskPlace } from './disk-place.ts';

/** Just below the first partition of a disk as today's tools lay it out, and clear of both kinds of table. */
const DEFAULT_OFFSET = MiB - 2 * DEFAULT_ENV_SIZE;

function rawBlocks(name: string): EnvLocation {
  // Where interfaces share a location, the first of them has the default place.
  const iface = BLOCK_INTERFACES.find(({ envLocation }) => envLocation === name);
  return {
    name,
    defaults(machine: Machine) {
      const drive = iface?.access.drives(machine)[0];
      if (!drive) return undefined;
      const device = `${iface.name} ${drive.number}`;
      return redundantDefaults(
        { device, offset: DEFAULT_OFFSET },
        { device, offset: DEFAULT_OFFSET + DEFAULT_ENV_SIZE },
      );
    },
    open(machine, place, size, index) {
      const { device, partition } = findDiskPlace(machine, place.device);
      const volume = new BlockVolume(device, partition);
      const offset = locate(place, size, volume.size);
      return {
        read: () => readVolume(volume, offset, size),
        write(image) {
          machine.console.print(`Writing to ${index ? 'redundant ' : ''}${name}(${device.number})... `);
          volume.write(offset, image);
          volume.flush();
        },
      };
    },
  };
}

const NAMES = new Set(BLOCK_INTERFACES.map(({ envLocation }) => envLocation));

export const rawBlockLocations: readonly EnvLocation[] = Array.from(NAMES, rawBlocks);
