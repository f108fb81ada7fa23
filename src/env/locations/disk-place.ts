import { BoardError } from '../../../lib/errors.ts';
import type { Machine } from '../../console/machine.ts';
import { findBlockDevice } from '../../storage/block/devices.ts';
import { findPartition, listPartitions, wholeDevice } from '../../storage/partitions/partitions.ts';
import type { DiskPlace } from '../../storage/partitions/specification.ts';

/**
 * `mmc 0` is a whole device, `mmc 0.1` a boot partition of an eMMC, and `mmc 0:2` or `mmc 0#name` a partition;
 * `mmc 0:auto` is the first bootable one. Unlike a command, this prints nothing and selects nothing.
 */
export function findDiskPlace(machine: Machine, text: string): DiskPlace {
  const [, iface, number, hardwarePartition = 0, partitionNumber, name] =
    /^(\w+) (\d+)(?:\.(\d+))?(?::(\d+|auto)|#(.+))?$/.exec(text) ?? [];
  if (!iface) throw new BoardError(`'${text}' is not a device such as 'mmc 0:1'`);
  const device = findBlockDevice(machine, iface, Number(number), Number(hardwarePartition));
  if (!device) throw new BoardError(`there is no medium in ${text.replace(/[:#].*/, '')}`, 'ENODEV');
  if (partitionNumber === 'auto') {
    const partitions = listPartitions(device);
    return { device, partition: partitions.find(({ bootable }) => bootable) ?? partitions[0] ?? wholeDevice(device) };
  }
  const key = name ?? Number(partitionNumber ?? 0);
  const partition = key === 0 ? wholeDevice(device) : findPartition(device, key);
  if (!partition) throw new BoardError(`there is no partition ${text}`, 'ENODEV');
  return { device, partition };
}
