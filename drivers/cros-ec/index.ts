import type { Driver } from '../model/driver.ts';

export const crosEcDrivers: readonly Driver[] = [];
