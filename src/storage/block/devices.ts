// Disks as the firmware sees them: an interface's name and a number, such as `mmc 0`. interfaces.ts is the table of
// interfaces, and this file finds a disk by it. A filesystem reads a `Volume`, which is a run of a disk's blocks.
import type { BlockDevice } from '../../../drivers/block/block-device.ts';
import type { Machine } from '../../console/machine.ts';
import type { BlockInterface, Drive } from './interface.ts';
import { BLOCK_INTERFACES, findInterface } from './interfaces.ts';

export interface BoardDrive extends Drive {
  readonly iface: BlockInterface;
}

/** Every drive of the board, with or without a medium in it, in the order of standard boot. */
export function allDrives(machine: Machine): BoardDrive[] {
  return BLOCK_INTERFACES.flatMap((iface) => iface.access.drives(machine).map((drive) => ({ ...drive, iface })));
}

/**
 * Undefined, in silence, when there is no such device or no medium in it. Without `hardwarePartition` it is the
 * one that is selected; naming one here does not select it. An interface that has none ignores it.
 */
export function findBlockDevice(
  machine: Machine,
  iface: string,
  number: number,
  hardwarePartition?: number,
): BlockDevice | undefined {
  return findInterface(iface)?.access.open(machine, number, hardwarePartition);
}

/** The same, and the hardware partition stays selected afterwards, as it does when a command names a device. */
export function selectBlockDevice(
  machine: Machine,
  iface: string,
  number: number,
  hardwarePartition: number,
): BlockDevice | undefined {
  const access = findInterface(iface)?.access;
  if (access?.select) return access.select(machine, number, hardwarePartition);
  return access?.open(machine, number, undefined);
}
