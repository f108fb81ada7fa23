import type { CommandGroup } from '../../shell/command.ts';
import { gpio } from './gpio.ts';
import { button, led } from './lines.ts';

export const gpioCommands: CommandGroup = { title: 'GPIO, LEDs and buttons', commands: [gpio, led, button] };
