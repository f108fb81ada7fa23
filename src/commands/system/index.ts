import type { CommandGroup } from '../../shell/command.ts';
import { dm } from './dm.ts';
import { bdinfo, coninfo, version } from './info.ts';
import { exception, poweroff, reset } from './power.ts';

export const systemCommands: CommandGroup = {
  title: 'Board',
  commands: [bdinfo, coninfo, dm, exception, poweroff, reset, version],
};
