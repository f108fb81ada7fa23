import type { Driver } from '../model/driver.ts';

export const blockDrivers: readonly Driver[] = [];
