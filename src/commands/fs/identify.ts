import type { BlockDevice } from '../../../drivers/block/block-device.ts';
import { KiB, MiB } from '../../../lib/numbers.ts';
import { defineCommand } from '../../shell/command.ts';
import { BlockVolume } from '../../storage/block/block-volume.ts';
import { interfaceOf } from '../../storage/block/interfaces.ts';
import { describeFat } from '../../storage/fs/fat/index.ts';
import { FORMATS } from '../../storage/fs/formats.ts';
import { HOSTFS_TYPE } from '../../storage/fs/hostfs.ts';
import { mountFilesystem } from '../../storage/fs/mount.ts';
import { resolveNumbered } from '../../storage/partitions/specification.ts';
import { printOrSet } from '../disk/print-or-set.ts';
import { PLACE } from './form.ts';

const QUERY = { usage: `<interface> ${PLACE} [<variable>]`, minArgs: 2, maxArgs: 3 };

export const fstype = defineCommand({
  name: 'fstype',
  summary: "print a filesystem's type, or put it in a variable",
  ...QUERY,
  run(firmware, [iface = '', devPart, variable]) {
    const mount = mountFilesystem(firmware, iface, devPart);
    return mount ? printOrSet(firmware, variable, mount.filesystem.type) : 1;
  },
});

export const fsuuid = defineCommand({
  name: 'fsuuid',
  summary: "print a filesystem's UUID, or put it in a variable",
  ...QUERY,
  run(firmware, [iface = '', devPart, variable]) {
    const uuid = mountFilesystem(firmware, iface, devPart)?.filesystem.uuid;
    return uuid === undefined ? 1 : printOrSet(firmware, variable, uuid);
  },
});

export const fstypes = defineCommand({
  name: 'fstypes',
  summary: 'list the filesystem types that can be read',
  maxArgs: 0,
  run({ console }) {
    console.println(`Supported filesystems: ${[...FORMATS.map(({ type }) => type), HOSTFS_TYPE].join(', ')}`);
  },
});

function describeDevice(device: BlockDevice): string[] {
  const { iface, number, blockCount, blockSize, traits } = device;
  const tenthsOfMiB = Math.floor((blockCount * blockSize * 10) / MiB);
  const [megabytes, gigabytes] = [tenthsOfMiB, Math.floor(tenthsOfMiB / KiB)].map((tenths) => (tenths / 10).toFixed(1));
  return [
    `Interface:  ${iface}`,
    `  Device ${number}: ${interfaceOf(device).identity}`,
    `            Type: ${traits.removable ? 'Removable ' : ''}Hard Disk`,
    `            Capacity: ${megabytes} MB = ${gigabytes} GB (${blockCount} x ${blockSize})`,
  ];
}

export const fatinfo = defineCommand({
  name: 'fatinfo',
  summary: 'describe a FAT filesystem and its device',
  usage: `<interface> [${PLACE}]`,
  maxArgs: 2,
  run(firmware, [iface, devPart]) {
    const { console } = firmware;
    if (iface === undefined) {
      console.println('usage: fatinfo <interface> [<dev[:part]>]');
      return 0;
    }
    const place = resolveNumbered(firmware, iface, devPart);
    if (!place) return 1;
    const { device, partition } = place;
    const fat = describeFat(new BlockVolume(device, partition));
    if (!fat) {
      console.println(`\n** Unable to use ${iface} ${device.number}:${partition.number} for fatinfo **`);
      return 1;
    }
    console.println([...describeDevice(device), `Filesystem: FAT${fat.bits} "${fat.label.padEnd(11)}"`].join('\n'));
    return 0;
  },
});
