import { blockDrivers } from './block/index.ts';
import { eepromDrivers } from './eeprom/index.ts';
import { i2cDrivers } from './i2c/index.ts';
import type { Driver } from './model/driver.ts';
import { rtcDrivers } from './rtc/index.ts';
import { spiBusDriver } from './spi/bus.ts';
import { spiNorDriver } from './spi-nor/index.ts';

export const DRIVERS: readonly Driver[] = [
  spiBusDriver,
  spiNorDriver,
  ...i2cDrivers,
  ...rtcDrivers,
  ...eepromDrivers,
  ...blockDrivers,
];
