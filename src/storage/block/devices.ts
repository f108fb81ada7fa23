import { BlockDevice } from '../../../drivers/block/block-device.ts';
import { MMC } from '../../../drivers/block/mmc.ts';
import { SATA } from '../../../drivers/block/plain-disk.ts';
import type { Machine } from '../../console/machine.ts';
import { hostDisks, openHostDisk } from './host-disks.ts';

export const BLOCK_INTERFACES = ['mmc', 'sata', 'host'] as const;
export const NO_CARD = 'MMC: no card present';

/** The numbers that an interface has, with or without a medium in them. */
export function blockDeviceNumbers(machine: Machine, iface: string): number[] {
  if (iface === 'host') return hostDisks(machine).map((disk) => disk.number);
  if (iface === 'mmc') return machine.devices.list(MMC).map((device) => device.seq);
  return iface === 'sata' ? machine.devices.list(SATA).map((device) => device.seq) : [];
}

/**
 * Undefined, in silence, when there is no such device or no medium in it. Without `hardwarePartition` it is the
 * one that is selected; naming one here does not select it. Only an MMC has hardware partitions.
 */
export function findBlockDevice(
  machine: Machine,
  iface: string,
  number: number,
  hardwarePartition?: number,
): BlockDevice | undefined {
  if (iface === 'mmc') return machine.devices.find(MMC, number)?.use().open(hardwarePartition);
  if (iface === 'host') {
    const disk = hostDisks(machine).find((disk) => disk.number === number);
    return disk && openHostDisk(machine, disk);
  }
  const store = iface === 'sata' ? machine.devices.find(SATA, number)?.use().open() : undefined;
  return store && new BlockDevice(iface, number, store, machine.events);
}

/** The same, and the hardware partition stays selected afterwards, as it does when a command names a device. */
export function selectBlockDevice(
  machine: Machine,
  iface: string,
  number: number,
  hardwarePartition: number,
): BlockDevice | undefined {
  const slot = iface === 'mmc' ? machine.devices.find(MMC, number)?.use() : undefined;
  if (!slot || slot.select(hardwarePartition)) return findBlockDevice(machine, iface, number);
  if (!slot.open(0)) machine.console.println(NO_CARD);
  return undefined;
}
