import type { Driver } from '../model/driver.ts';

export const soundDrivers: readonly Driver[] = [];
