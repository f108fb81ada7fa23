// Raw flash as the firmware uses it, on top of the drivers for NAND, parallel NOR and SPI NOR. It follows Linux's MTD:
// one interface for every chip, and partitions from the tree's `fixed-partitions` or from `mtdids` and `mtdparts`.
// Start here for the chips, then table.ts for all that has a name, and transfer.ts for moving its bytes.
// The nand-* files skip bad blocks, verify and test; banks.ts and protection.ts reach parallel NOR by address.
import type { Mtd, NorFlash } from '../../../drivers/flash/mtd.ts';
import type { Device, Devices } from '../../../drivers/model/driver.ts';
import { NAND, type NandFlash } from '../../../drivers/nand/flash.ts';
import { parallelNorChips } from '../../../drivers/parallel-nor/index.ts';
import { SPI_FLASH } from '../../../drivers/spi-nor/flash.ts';
import { norMtd } from './nor-mtd.ts';

export interface FlashChip {
  /** `nand0`, `nor1`. */
  readonly name: string;
  readonly type: Mtd['type'];
  readonly device: Device;
  open(): Mtd;
}

/** Every raw flash chip of the board, as U-Boot names them: parallel NOR comes before serial NOR. */
export function flashChips(devices: Devices): FlashChip[] {
  const nor = [...parallelNorChips(devices), ...devices.list(SPI_FLASH)];
  return [...devices.list(NAND).map(nandChip), ...nor.map(norChip)];
}

/** The chip's driver, with its spare areas and its ECC, if it is NAND. */
export function nandOf({ type, device }: FlashChip): NandFlash | undefined {
  return type === 'nand' ? device.as(NAND) : undefined;
}

function nandChip(device: Device<NandFlash>): FlashChip {
  return { name: `nand${device.seq}`, type: 'nand', device, open: () => device.use() };
}

function norChip(device: Device<NorFlash>, number: number): FlashChip {
  return { name: `nor${number}`, type: 'nor', device, open: () => norMtd(device.use()) };
}
