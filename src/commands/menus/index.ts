import type { CommandGroup } from '../../shell/command.ts';

export const menuCommands: CommandGroup = { title: 'Menus', commands: [] };
