import type { CommandGroup } from '../shell/command.ts';
import { bootCommands } from './boot/index.ts';
import { diskCommands } from './disk/index.ts';
import { envCommands } from './env/index.ts';
import { fdtCommands } from './fdt/index.ts';
import { fsCommands } from './fs/index.ts';
import { gpioCommands } from './gpio/index.ts';
import { i2cCommands } from './i2c/index.ts';
import { mediaCommands } from './media/index.ts';
import { memoryCommands } from './memory/index.ts';
import { menuCommands } from './menus/index.ts';
import { mtdCommands } from './mtd/index.ts';
import { netCommands } from './net/index.ts';
import { securityCommands } from './security/index.ts';
import { serialCommands } from './serial/index.ts';
import { shellCommands } from './shell/index.ts';
import { spiCommands } from './spi/index.ts';
import { systemCommands } from './system/index.ts';

export const COMMAND_GROUPS: readonly CommandGroup[] = [
  shellCommands,
  systemCommands,
  envCommands,
  memoryCommands,
  spiCommands,
  i2cCommands,
  menuCommands,
  diskCommands,
  fsCommands,
  fdtCommands,
  bootCommands,
  netCommands,
  serialCommands,
  mtdCommands,
  gpioCommands,
  securityCommands,
  mediaCommands,
];
