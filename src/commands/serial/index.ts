import type { CommandGroup } from '../../shell/command.ts';
import { loads } from './loads.ts';
import { loadCommand } from './loadxy.ts';

export const serialCommands: CommandGroup = {
  title: 'Serial downloads',
  commands: [loadCommand('loadx', 'xmodem'), loadCommand('loady', 'ymodem'), loads],
};
