import type { Driver } from '../model/driver.ts';

export const i2cDrivers: readonly Driver[] = [];
