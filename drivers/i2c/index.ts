import type { Driver } from '../model/driver.ts';
import { chipHolderDriver, i2cBusDriver } from './bus.ts';

export const i2cDrivers: readonly Driver[] = [i2cBusDriver, chipHolderDriver];
