// Serial EEPROMs of the 24Cxx family, on an I2C bus. chip.ts behaves as the datasheets say: a write wraps within its
// page, and the chip is deaf during the write cycle. eeprom.ts is the firmware's driver, which hides both. Start there.
// parts.ts works out the size of a part and of its pages from its node.
import type { Driver } from '../model/driver.ts';
import { eepromChipDriver } from './chip.ts';
import { eepromDriver } from './eeprom.ts';

export const eepromDrivers: readonly Driver[] = [eepromDriver, eepromChipDriver];
