import type { CommandGroup } from '../../shell/command.ts';

export const systemCommands: CommandGroup = { title: 'Board', commands: [] };
