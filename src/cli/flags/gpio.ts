import { BoardError } from '../../../lib/errors.ts';
import { defineFlags, repeatedFlag } from '../flag-group.ts';

function parseLevel(text: string): [string, 0 | 1] {
  const [, name, level] = /^(.+)=([01])$/s.exec(text) ?? [];
  if (!name) throw new BoardError(`--gpio takes a pin or a button and 0 or 1, such as a3=1, not '${text}'`);
  return [name, level === '1' ? 1 : 0];
}

export const gpioFlags = defineFlags({
  title: 'Board',
  flags: { gpio: repeatedFlag('Drive an input from power-on, as pin=level or button=1; repeatable') },
  options: ({ gpio }) => ({ gpio: gpio && Object.fromEntries(gpio.map(parseLevel)) }),
});
