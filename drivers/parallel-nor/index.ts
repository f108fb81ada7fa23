import type { MemoryWindow } from '../memory-window.ts';
import type { Devices, Driver } from '../model/driver.ts';

export const parallelNorDrivers: readonly Driver[] = [];

export const flashWindows = (_devices: Devices): MemoryWindow[] => [];
