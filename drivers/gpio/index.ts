import type { Driver } from '../model/driver.ts';

export const gpioDrivers: readonly Driver[] = [];
