// Every way to attach a disk. A row here is all that a new interface needs: its flag, its option, its boot device and
// its place in each list come from it. interface.ts explains the columns.
import type { BlockDevice } from '../../../drivers/block/block-device.ts';
import { HOST_ACCESS } from './host-disks.ts';
import type { BlockInterface } from './interface.ts';
import { MMC_ACCESS } from './mmc.ts';
import { plainDisks } from './plain-disks.ts';

const letter = (position: number): string => String.fromCharCode('a'.charCodeAt(0) + position);

/** In the order in which standard boot scans them. The identities are those of U-Boot's sandbox. */
const ROWS = [
  {
    name: 'mmc',
    access: MMC_ACCESS,
    help: 'the image of the SD card in mmc N',
    blockDriver: 'mmc_blk',
    identity: 'Vendor: Man 000000 Snr 00000000 Rev: 0.0 Prod: ',
    dosPartitionStem: 'mmcsd',
    envLocation: 'MMC',
    splashSource: 'mmc_fs',
    linuxName: (number) => `mmcblk${number}`,
  },
  {
    name: 'sata',
    access: plainDisks('sata'),
    help: 'the image of the disk sata N',
    blockDriver: 'sata_blk',
    identity: 'Model: sandbox Firm: 1.0 Ser#: 0',
    dosPartitionStem: 'hd',
    envLocation: 'SATA',
    bootAlias: 'scsi',
    splashSource: 'sata_fs',
    linuxName: (_number, position) => `sd${letter(position)}`,
  },
  {
    name: 'host',
    access: HOST_ACCESS,
    help: 'bind an image as host N',
    blockDriver: 'sandbox_host_blk',
    identity: 'Vendor: U-Boot Rev: 1.0 Prod: hostfile',
    dosPartitionStem: 'xx',
    envLocation: 'SATA',
  },
] as const satisfies readonly BlockInterface[];

export type BlockInterfaceName = (typeof ROWS)[number]['name'];

export const BLOCK_INTERFACES: readonly BlockInterface<BlockInterfaceName>[] = ROWS;

export function findInterface(name: string): BlockInterface | undefined {
  return BLOCK_INTERFACES.find((row) => row.name === name);
}

export function interfaceOf(device: BlockDevice): BlockInterface {
  const row = findInterface(device.iface);
  if (!row) throw new Error(`${device.name} belongs to no block interface`);
  return row;
}

/** The name that U-Boot makes up for a partition of a DOS table, which has none: `mmcsda1`. */
export function dosPartitionName(device: BlockDevice, partition: number): string {
  return `${interfaceOf(device).dosPartitionStem}${letter(device.number)}${partition}`;
}
