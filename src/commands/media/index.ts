import type { CommandGroup } from '../../shell/command.ts';
import { bmp, lcdputs, setcurs } from './lcd.ts';
import { sound } from './sound.ts';

export const mediaCommands: CommandGroup = { title: 'Screen and sound', commands: [bmp, lcdputs, setcurs, sound] };
