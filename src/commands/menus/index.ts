import type { CommandGroup } from '../../shell/command.ts';
import { bootmenu } from './bootmenu.ts';
import { cedit } from './cedit.ts';

export const menuCommands: CommandGroup = { title: 'Menus', commands: [cedit, bootmenu] };
