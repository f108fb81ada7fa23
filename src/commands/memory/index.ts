import type { CommandGroup } from '../../shell/command.ts';

export const memoryCommands: CommandGroup = { title: 'Memory', commands: [] };
