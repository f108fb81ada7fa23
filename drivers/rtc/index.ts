import type { Driver } from '../model/driver.ts';

export const rtcDrivers: readonly Driver[] = [];
