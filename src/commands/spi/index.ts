import type { CommandGroup } from '../../shell/command.ts';
import { sf } from './sf.ts';
import { sspi } from './sspi.ts';

export const spiCommands: CommandGroup = { title: 'SPI flash', commands: [sf, sspi] };
