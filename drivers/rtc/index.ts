// A real-time clock with battery-backed CMOS RAM, on an I2C bus, under the bindings of U-Boot's sandbox.
// Start at registers.ts, which both halves share: chip.ts is the chip, and rtc.ts the firmware's driver.
// The chip keeps only how far it is ahead of the board's clock, so it runs on while the board is off.
import type { Driver } from '../model/driver.ts';
import { rtcChipDriver } from './chip.ts';
import { rtcDriver } from './rtc.ts';

export const rtcDrivers: readonly Driver[] = [rtcDriver, rtcChipDriver];
