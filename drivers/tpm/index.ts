import type { Driver } from '../model/driver.ts';

export const tpmDrivers: readonly Driver[] = [];
