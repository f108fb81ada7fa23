import type { Driver } from '../model/driver.ts';
import { rtcChipDriver } from './chip.ts';
import { rtcDriver } from './rtc.ts';

export const rtcDrivers: readonly Driver[] = [rtcDriver, rtcChipDriver];
