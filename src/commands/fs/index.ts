import type { CommandGroup } from '../../shell/command.ts';

export const fsCommands: CommandGroup = { title: 'Files', commands: [] };
