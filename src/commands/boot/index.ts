import type { CommandGroup } from '../../shell/command.ts';
import { boot, bootd } from './boot.ts';
import { autoscr, source } from './source.ts';

export const bootCommands: CommandGroup = { title: 'Images and booting', commands: [source, autoscr, boot, bootd] };
