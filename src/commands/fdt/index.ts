import type { CommandGroup } from '../../shell/command.ts';

export const fdtCommands: CommandGroup = { title: 'Devicetree', commands: [] };
