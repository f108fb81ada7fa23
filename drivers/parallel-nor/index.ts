import type { Driver } from '../model/driver.ts';

export const parallelNorDrivers: readonly Driver[] = [];
