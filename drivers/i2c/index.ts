// The I2C bus, at the level of whole transfers: an address, its acknowledge, bytes out and bytes in. Start at bus.ts.
// A chip model implements chip.ts, and its driver reaches it through client.ts; the two share nothing but the bus.
// transfer.ts is the event that traces listen to.
import type { Driver } from '../model/driver.ts';
import { chipHolderDriver, i2cBusDriver } from './bus.ts';

export const i2cDrivers: readonly Driver[] = [i2cBusDriver, chipHolderDriver];
