import type { CommandGroup } from '../../shell/command.ts';

export const soundCommands: CommandGroup = { title: 'Sound', commands: [] };
