import type { BlockDevice } from '../../../drivers/block/block-device.ts';
import { MMC, mmcDriver } from '../../../drivers/block/mmc.ts';
import { hex } from '../../../lib/numbers.ts';
import type { BlockAccess } from './interface.ts';

export const NO_CARD = 'MMC: no card present';

export function pastTheCard({ blockCount }: BlockDevice, end: number): string {
  return `MMC: block number 0x${hex(end)} exceeds max(0x${hex(blockCount)})`;
}

export const MMC_ACCESS: BlockAccess = {
  driver: mmcDriver,
  drives: ({ devices }) => devices.list(MMC).map((device) => ({ number: device.seq, name: device.name })),
  open: ({ devices }, number, hardwarePartition) => devices.find(MMC, number)?.use().open(hardwarePartition),
  select({ devices, console }, number, hardwarePartition) {
    const slot = devices.find(MMC, number)?.use();
    const device = slot?.open(hardwarePartition);
    if (device) slot?.select(hardwarePartition);
    else if (slot && !slot.open(0)) console.println(NO_CARD);
    return device;
  },
  describeOverrun: pastTheCard,
};
