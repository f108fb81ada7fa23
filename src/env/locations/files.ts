import { BoardError } from '../../../lib/errors.ts';
import type { Machine } from '../../console/machine.ts';
import type { Place } from '../../profile/env-config.ts';
import { mountPlace, writeFile } from '../../storage/fs/mount.ts';
import { DEFAULT_ENV_SIZE, type EnvCopy, type EnvLocation, redundantDefaults } from '../location.ts';
import { findDiskPlace } from './disk-place.ts';

function openFile(machine: Machine, type: string, place: Place, size: number): EnvCopy {
  const { device, offset, file = 'uboot.env' } = place;
  const mount = mountPlace(machine, findDiskPlace(machine, device), type);
  if (!mount) throw new BoardError(`${device} holds no ${type} filesystem`, 'EIO');
  if (offset < 0) throw new BoardError(`the offset of the environment in ${file} cannot be negative`);
  const contents = (minimumSize: number): Buffer => {
    const opened = mount.filesystem.stat(file) && mount.filesystem.open(file);
    const bytes = Buffer.alloc(Math.max(opened?.size ?? 0, minimumSize));
    if (opened?.size) opened.read(0, bytes.subarray(0, opened.size));
    return bytes;
  };
  return {
    read() {
      if (!mount.filesystem.stat(file)) throw new BoardError(`Unable to read "${file}" from ${device}`, 'EIO');
      return contents(offset + size).subarray(offset, offset + size);
    },
    write(image) {
      // One file can hold both copies.
      const bytes = contents(offset + size);
      bytes.set(image, offset);
      writeFile(mount, file, bytes);
    },
  };
}

// The defaults are the files and formats of U-Boot's own sandbox.

export const fatLocation: EnvLocation = {
  name: 'FAT',
  defaults: () =>
    redundantDefaults(
      { device: 'mmc 0:auto', offset: 0, file: 'uboot.env' },
      { device: 'mmc 0:auto', offset: 0, file: 'uboot-redund.env' },
    ),
  open: (machine, place, size) => openFile(machine, 'fat', place, size),
};

export const ext4Location: EnvLocation = {
  name: 'EXT4',
  defaults: () => ({
    size: DEFAULT_ENV_SIZE,
    header: 'flagged',
    scheme: 'count',
    places: [{ device: 'host 0:0', offset: 0, file: '/uboot.env' }],
  }),
  open: (machine, place, size) => openFile(machine, 'ext4', place, size),
};
