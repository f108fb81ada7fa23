// The hardware. A folder holds one kind of device, mostly as two halves: a model of the chip, which follows its
// datasheet, and the firmware's driver, which reaches it only over its bus. model/driver.ts says what a driver is.
// A new driver joins the list below.
import { crosEcDrivers } from './cros-ec/index.ts';
import { eepromDrivers } from './eeprom/index.ts';
import { ethDrivers } from './eth/index.ts';
import { gpioDrivers } from './gpio/index.ts';
import { i2cDrivers } from './i2c/index.ts';
import type { Driver } from './model/driver.ts';
import { nandDrivers } from './nand/index.ts';
import { nvramDriver } from './nvram/nvram.ts';
import { parallelNorDrivers } from './parallel-nor/index.ts';
import { rtcDrivers } from './rtc/index.ts';
import { soundDrivers } from './sound/sound.ts';
import { spiBusDriver } from './spi/bus.ts';
import { spiNorDriver } from './spi-nor/index.ts';
import { tpmDriver } from './tpm/index.ts';
import { lcdDriver } from './video/framebuffer.ts';

/** The drivers of disks are not here: each comes with its row in src/storage/block/interfaces.ts. */
export const DRIVERS: readonly Driver[] = [
  spiBusDriver,
  spiNorDriver,
  ...i2cDrivers,
  ...rtcDrivers,
  ...eepromDrivers,
  nvramDriver,
  ...ethDrivers,
  ...nandDrivers,
  ...parallelNorDrivers,
  ...gpioDrivers,
  tpmDriver,
  ...crosEcDrivers,
  lcdDriver,
  ...soundDrivers,
];
