import type { Driver } from '../model/driver.ts';
import { gpioDriver } from './bank.ts';
import { lineDrivers } from './lines.ts';

export const gpioDrivers: readonly Driver[] = [gpioDriver, ...lineDrivers];
