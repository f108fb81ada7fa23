import type { CommandGroup } from '../../shell/command.ts';

export const i2cCommands: CommandGroup = { title: 'I2C, RTC and EEPROM', commands: [] };
