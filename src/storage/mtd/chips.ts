import { type Mtd, norMtd } from '../../../drivers/flash/mtd.ts';
import type { Device, Devices } from '../../../drivers/model/driver.ts';
import { NAND } from '../../../drivers/nand/flash.ts';
import { parallelNorChips } from '../../../drivers/parallel-nor/index.ts';
import { SPI_FLASH } from '../../../drivers/spi-nor/flash.ts';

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
  return [
    ...devices
      .list(NAND)
      .map((device): FlashChip => ({ name: `nand${device.seq}`, type: 'nand', device, open: () => device.use() })),
    ...nor.map(
      (device, index): FlashChip => ({ name: `nor${index}`, type: 'nor', device, open: () => norMtd(device.use()) }),
    ),
  ];
}
