import type { Driver } from '../model/driver.ts';

export const nandDrivers: readonly Driver[] = [];
