import type { CommandGroup } from '../../shell/command.ts';

export const gpioCommands: CommandGroup = { title: 'GPIO, LEDs and buttons', commands: [] };
