import type { Driver } from '../model/driver.ts';

export const ethDrivers: readonly Driver[] = [];
