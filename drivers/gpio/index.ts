// GPIO banks and what is wired to them, by the devicetree bindings for `gpios`, `gpio-leds`, `gpio-keys` and hogs.
// Start at bank.ts: a `Pin` has registers and an electrical level, which the world outside the board can drive.
// lines.ts gives a pin a meaning (an LED, a button) and a polarity, and names.ts finds either by what a user calls it.
import type { Driver } from '../model/driver.ts';
import { gpioDriver } from './bank.ts';
import { lineDrivers } from './lines.ts';

export const gpioDrivers: readonly Driver[] = [gpioDriver, ...lineDrivers];
