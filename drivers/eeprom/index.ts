import type { Driver } from '../model/driver.ts';
import { eepromChipDriver } from './chip.ts';
import { eepromDriver } from './eeprom.ts';

export const eepromDrivers: readonly Driver[] = [eepromDriver, eepromChipDriver];
