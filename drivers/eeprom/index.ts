import type { Driver } from '../model/driver.ts';

export const eepromDrivers: readonly Driver[] = [];
