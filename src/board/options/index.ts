import type { Setup } from '../setup.ts';
import { BOOTING, type BootOptions } from './boot.ts';
import { DISKS, type DisksOptions } from './disks.ts';
import { ENVIRONMENT, type EnvOptions } from './env.ts';
import { GPIO_LEVELS, type GpioOptions } from './gpio.ts';
import { HOST, type HostOptions } from './host.ts';
import { LCD, type LcdOptions } from './lcd.ts';
import { NAND_CHIPS, type NandOptions } from './nand.ts';
import { NETWORK_SERVICES, type NetOptions } from './net.ts';
import type { OptionGroup } from './option.ts';
import { PARALLEL_NOR_CHIPS, type ParallelNorOptions } from './parallel-nor.ts';
import { SPI_FLASH_CHIPS, type SpiFlashOptions } from './spi-flash.ts';
import { TREE, type TreeOptions } from './tree.ts';

/** What a board is made of. Each option mirrors a flag of the `sandbox` command. */
export interface BoardOptions
  extends TreeOptions,
    HostOptions,
    SpiFlashOptions,
    NandOptions,
    ParallelNorOptions,
    DisksOptions,
    GpioOptions,
    LcdOptions,
    NetOptions,
    EnvOptions,
    BootOptions {}

/** In the order in which they are applied: the tree first, and the devices before what refers to them. */
export const OPTION_GROUPS: readonly OptionGroup<BoardOptions>[] = [
  TREE,
  HOST,
  SPI_FLASH_CHIPS,
  NAND_CHIPS,
  PARALLEL_NOR_CHIPS,
  DISKS,
  GPIO_LEVELS,
  LCD,
  NETWORK_SERVICES,
  ENVIRONMENT,
  BOOTING,
];

export function applyOptions(options: BoardOptions, setup: Setup): void {
  for (const group of OPTION_GROUPS) group.apply(options, setup);
}
