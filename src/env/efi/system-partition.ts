import { attempt, BoardError } from '../../../lib/errors.ts';
import type { Machine } from '../../console/console.ts';
import { BLOCK_INTERFACES, blockDeviceNumbers, findBlockDevice } from '../../disk/devices.ts';
import { isSystemPartition, listPartitions } from '../../disk/partitions.ts';
import type { DiskPlace } from '../../disk/specification.ts';
import { type Mount, mountPlace } from '../../fs/mount.ts';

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
