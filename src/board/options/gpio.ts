import { driveLine, requireLine } from '../../../drivers/gpio/names.ts';
import { encodeUtf8 } from '../../../lib/bytes.ts';
import type { Setup } from '../setup.ts';

export interface GpioOptions {
  /** What inputs see from power-on: levels by pin (`{ a3: 1 }`), or held buttons by label (`{ recovery: 1 }`). */
  readonly gpio?: Readonly<Record<string, 0 | 1>> | undefined;
}

export function applyGpio({ gpio = {} }: GpioOptions, setup: Setup): void {
  for (const [name, value] of Object.entries(gpio)) {
    setup.onceBound.push((machine) => driveLine(requireLine(machine, encodeUtf8(name)), value));
  }
}
