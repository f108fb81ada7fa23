import type { CommandGroup } from '../../shell/command.ts';

export const videoCommands: CommandGroup = { title: 'LCD', commands: [] };
