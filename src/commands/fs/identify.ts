import type { BlockDevice } from '../../../drivers/block/block-device.ts';
import { BoardError, SilentFailure } from '../../../lib/errors.ts';
import { KiB, MiB } from '../../../lib/numbers.ts';
import { defineCommand } from '../../shell/command.ts';
import { BlockVolume } from '../../storage/block/block-volume.ts';
import { interfaceOf } from '../../storage/block/interfaces.ts';
import { describeFat } from '../../storage/fs/fat/index.ts';
import { FORMATS } from '../../storage/fs/formats.ts';
import { HOSTFS_TYPE } from '../../storage/fs/hostfs.ts';
import { requireMount } from '../../storage/fs/mount.ts';
import { resolveNumbered } from '../../storage/partitions/specification.ts';
import { printOrSet } from '../disk/print-or-set.ts';
import { PLACE } from './form.ts';

const QUERY = { usage: `<interface> ${PLACE} [<variable>]`, minArgs: 2, maxArgs: 3 };

export const fstype = defineCommand({
  name: 'fstype',
  summary: "print a filesystem's type, or put it in a variable",
  ...QUERY,
  run(firmware, [iface = '', devPart, variable]) {
    const { filesystem } = requireMount(firmware, iface, devPart);
    printOrSet(firmware, variable, filesystem.type);
  },
});

export const fsuuid = defineCommand({
  name: 'fsuuid',
  summary: "print a filesystem's UUID, or put it in a variable",
  ...QUERY,
  run(firmware, [iface = '', devPart, variable]) {
    const { type, uuid } = requireMount(firmware, iface, devPart).filesystem;
    if (uuid === undefined) throw new SilentFailure(`a ${type} filesystem has no UUID`, 'ENOSYS');
    printOrSet(firmware, variable, uuid);
  },
});

export const fstypes = defineCommand({
  name: 'fstypes',
  summary: 'list the filesystem types that can be read',
  maxArgs: 0,
  run({ console }) {
    const types = [...FORMATS.map(({ type }) => type), HOSTFS_TYPE];
    console.println(`Supported filesystems: ${types.join(', ')}`);
  },
});

function describeDevice(device: BlockDevice): string[] {
  const { iface, number, blockCount, blockSize, traits } = device;
  const tenthsOfMiB = Math.floor((blockCount * blockSize * 10) / MiB);
  const tenthsOfGiB = Math.floor(tenthsOfMiB / KiB);
  const megabytes = (tenthsOfMiB / 10).toFixed(1);
  const gigabytes = (tenthsOfGiB / 10).toFixed(1);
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
      return;
    }
    const { device, partition } = resolveNumbered(firmware, iface, devPart);
    const fat = describeFat(new BlockVolume(device, partition));
    if (!fat) throw new BoardError(`\n** Unable to use ${iface} ${device.number}:${partition.number} for fatinfo **`);
    const lines = [...describeDevice(device), `Filesystem: FAT${fat.bits} "${fat.label}"`];
    console.println(lines.join('\n'));
  },
});
