import type { CommandGroup } from '../../shell/command.ts';
import { date } from './date.ts';
import { eeprom } from './eeprom.ts';
import { i2c } from './i2c.ts';
import { rtc } from './rtc.ts';

export const i2cCommands: CommandGroup = { title: 'I2C, RTC and EEPROM', commands: [i2c, rtc, date, eeprom] };
