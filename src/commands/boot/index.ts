import type { CommandGroup } from '../../shell/command.ts';

export const bootCommands: CommandGroup = { title: 'Images and booting', commands: [] };
