import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fatFormat } from '../../../../../src/storage/fs/fat/index.ts';
import { memoryVolume } from '../../../../support/memory-volume.ts';
import { scratchFolder, sh, testWith } from '../../../../support/tools.ts';

export const testFat = testWith('mkfs.vfat', 'fsck.vfat', 'mcopy');

/** Options for mkfs.vfat, and the size in KiB. */
export const FAT12 = ['-F 12 -s 1 -r 32', 300];
export const FAT16 = ['-F 16 -s 1', 2200];
export const FAT32 = ['-F 32 -s 1', 33 * 1024 + 512];

const MTOOLS = 'export LC_ALL=C.UTF-8 MTOOLSRC=mtoolsrc; echo \'drive a: file="fat.img"\' >mtoolsrc';

// Some complaints leave fsck's status at 0, so its report must be the two lines of a clean run too.
const FSCK = 'fsck.vfat -n fat.img >report && test $(wc -l <report) = 2 || { cat report; exit 1; }';

export const mount = (volume) => fatFormat.mount(volume, { now: () => 1700000000 });

/** A filesystem in memory that mkfs.vfat made and `script` filled, with mtools' drive a: set to it. */
export function fatImage([options, size], script = '') {
  const folder = scratchFolder();
  sh(folder, `${MTOOLS}; mkfs.vfat -C -n BOOT -i 1234abcd ${options} fat.img ${size}; ${script}`);
  const bytes = readFileSync(join(folder, 'fat.img'));
  const volume = memoryVolume(bytes);
  /** Runs `command` on the image as it is now, after fsck has passed it. */
  const checked = (command = '') => {
    writeFileSync(join(folder, 'fat.img'), bytes);
    return sh(folder, `${MTOOLS}; ${FSCK}; ${command}`);
  };
  return { folder, bytes, volume, checked, fs: mount(volume) };
}
