import { driveLine, requireLine } from '../../../drivers/gpio/names.ts';
import { encodeUtf8 } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import type { Setup } from '../setup.ts';
import { repeatedFlag } from './flag.ts';
import { byName, type Kind, WHOLE } from './kinds.ts';
import { defineOption, type OptionGroup, type OptionValues } from './option.ts';

const OPTIONS = {
  /** What inputs see from power-on: levels by pin (`{ a3: 1 }`), or held buttons by label (`{ recovery: 1 }`). */
  gpio: defineOption({
    kind: byName(WHOLE as Kind<0 | 1>),
    flags: { gpio: repeatedFlag('Drive an input from power-on, as pin=level or button=1; repeatable') },
    fromFlags: ({ gpio }) => gpio && Object.fromEntries(gpio.map(parseLevel)),
  }),
};

export type GpioOptions = OptionValues<typeof OPTIONS>;

export const GPIO_LEVELS: OptionGroup<GpioOptions> = { heading: 'Board', options: OPTIONS, apply: applyGpio };

function parseLevel(text: string): [string, 0 | 1] {
  const [, name, level] = /^(.+)=([01])$/s.exec(text) ?? [];
  if (!name) throw new BoardError(`--gpio takes a pin or a button and 0 or 1, such as a3=1, not '${text}'`);
  return [name, level === '1' ? 1 : 0];
}

function applyGpio({ gpio = {} }: GpioOptions, setup: Setup): void {
  for (const [name, value] of Object.entries(gpio)) {
    setup.onceBound.push((machine) => driveLine(requireLine(machine, encodeUtf8(name)), value));
  }
}
