import type { BlockDevice } from '../../../drivers/block/block-device.ts';
import { MMC, type MmcSlot } from '../../../drivers/block/mmc.ts';
import { BoardError } from '../../../lib/errors.ts';
import { formatSize, hex } from '../../../lib/numbers.ts';
import { defineSlot } from '../../../lib/slots.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { NO_CARD } from '../../storage/block/mmc.ts';

export const CURRENT_MMC = defineSlot(() => 0);

export interface Card {
  readonly name: string;
  readonly slot: MmcSlot;
  /** Its selected hardware partition. */
  readonly device: BlockDevice;
}

export function requireAnyMmc({ devices }: Firmware): void {
  if (devices.list(MMC).length === 0) throw new BoardError('No MMC device available', 'ENODEV');
}

/** Throws U-Boot's message if there is no such slot, or nothing in it. */
export function openCard(firmware: Firmware, number = firmware.slots.get(CURRENT_MMC)): Card {
  requireAnyMmc(firmware);
  const controller = firmware.devices.find(MMC, number);
  if (!controller) {
    throw new BoardError(`MMC Device ${number} not found\nno mmc device at slot ${hex(number)}`, 'ENODEV');
  }
  const device = controller.use().open();
  if (!device) throw new BoardError(NO_CARD, 'ENODEV');
  return { name: controller.name, slot: controller.use(), device };
}

function capacity(device: BlockDevice | undefined): string {
  return formatSize(device ? device.blockCount * device.blockSize : 0);
}

/** The SD card of U-Boot's sandbox has an empty name, after which U-Boot prints no newline. */
export function describeCard({ name, slot, device }: Card): string {
  const lines = [
    `Device: ${name}`,
    'Manufacturer ID: 0',
    'OEM: 0',
    `Name: ${slot.isEmmc ? 'SANDBX\n' : ''}Bus Speed: 1000000`,
    'Mode: MMC legacy',
    `Rd Block Len: ${device.blockSize}`,
    slot.isEmmc ? 'MMC version 5.1' : 'SD version 3.0',
    'High Capacity: Yes',
    `Capacity: ${capacity(device)}`,
    'Bus Width: 1-bit',
    `Erase Group Size: ${formatSize(device.blockSize)}`,
  ];
  if (!slot.isEmmc) return lines.join('\n');
  const protection = slot.bootProtected ? 'power on protected' : 'not write protected';
  return [
    ...lines,
    `User Capacity: ${capacity(slot.open(0))}`,
    `Boot Capacity: ${capacity(slot.open(1))} ENH`,
    ...[0, 1].map((area) => `Boot area ${area} is ${protection}`),
  ].join('\n');
}
