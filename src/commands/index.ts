// Every command that is modelled, in a folder for each group. Their messages and statuses follow U-Boot's, and their
// help is in our own words. A command only parses, calls a subsystem and prints: src/shell/command.ts says what one is,
// and shell/basics.ts has the smallest. A board has those of them that its profile names.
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
