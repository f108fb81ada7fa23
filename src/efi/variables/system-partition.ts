import { attempt, BoardError } from '../../../lib/errors.ts';
import type { Machine } from '../../console/machine.ts';
import { BLOCK_INTERFACES, blockDeviceNumbers, findBlockDevice } from '../../storage/block/devices.ts';
import { type Mount, mountPlace } from '../../storage/fs/mount.ts';
import { isSystemPartition, listPartitions } from '../../storage/partitions/partitions.ts';
import type { DiskPlace } from '../../storage/partitions/specification.ts';

/** The first EFI system partition on any disk that holds a filesystem. */
export function mountSystemPartition(machine: Machine): Mount | undefined {
  for (const iface of BLOCK_INTERFACES) {
    for (const number of blockDeviceNumbers(machine, iface)) {
      const mount = attempt(() =>
        systemPlaces(machine, iface, number)
          .map((place) => mountPlace(machine, place))
          .find(Boolean),
      );
      if (mount && !(mount instanceof BoardError)) return mount;
    }
  }
  return undefined;
}

function systemPlaces(machine: Machine, iface: string, number: number): DiskPlace[] {
  const device = findBlockDevice(machine, iface, number, 0);
  return device
    ? listPartitions(device)
        .filter(isSystemPartition)
        .map((partition) => ({ device, partition }))
    : [];
}
