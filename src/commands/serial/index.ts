import type { CommandGroup } from '../../shell/command.ts';

export const serialCommands: CommandGroup = { title: 'Serial downloads', commands: [] };
