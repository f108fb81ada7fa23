import { attempt, BoardError } from '../../lib/errors.ts';
import type { Machine } from '../console/machine.ts';
import { allDrives, type BoardDrive } from '../storage/block/devices.ts';
import { type Mount, mountPlace } from '../storage/fs/mount.ts';
import { isSystemPartition, listPartitions } from '../storage/partitions/partitions.ts';

/** The first EFI system partition on any disk that holds a filesystem. */
export function mountSystemPartition(machine: Machine): Mount | undefined {
  for (const drive of allDrives(machine)) {
    const mount = attempt(() => mountOnDrive(machine, drive));
    if (mount && !(mount instanceof BoardError)) return mount;
  }
  return undefined;
}

function mountOnDrive(machine: Machine, { iface, number }: BoardDrive): Mount | undefined {
  const device = iface.access.open(machine, number, 0);
  if (!device) return undefined;
  const partitions = listPartitions(device).filter(isSystemPartition);
  return partitions.map((partition) => mountPlace(machine, { device, partition })).find(Boolean);
}
