import type { CommandGroup } from '../../shell/command.ts';

export const netCommands: CommandGroup = { title: 'Network', commands: [] };
