import type { Driver } from '../model/driver.ts';

export const videoDrivers: readonly Driver[] = [];
