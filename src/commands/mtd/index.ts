import type { CommandGroup } from '../../shell/command.ts';

export const mtdCommands: CommandGroup = { title: 'NAND, parallel NOR and UBI', commands: [] };
