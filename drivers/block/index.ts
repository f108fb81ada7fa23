import type { Driver } from '../model/driver.ts';
import { mmcDriver } from './mmc.ts';
import { hostDiskDriver, sataDriver } from './plain-disk.ts';

export const blockDrivers: readonly Driver[] = [mmcDriver, sataDriver, hostDiskDriver];
