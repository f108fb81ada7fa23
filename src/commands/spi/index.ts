import type { CommandGroup } from '../../shell/command.ts';

export const spiCommands: CommandGroup = { title: 'SPI flash', commands: [] };
