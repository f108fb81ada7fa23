import { littleEndian } from '../../../drivers/ram.ts';
import { hexdump } from '../../../lib/hexdump.ts';
import { hex } from '../../../lib/numbers.ts';
import { parseHex, scanNumber } from '../../../lib/parse-number.ts';
import { defineSlot } from '../../../lib/slots.ts';
import { askLine } from '../../console/line-editor.ts';
import type { Command } from '../../shell/command.ts';
import { addressOf, defineSized, parseValue } from './access.ts';

const BYTES_PER_BREATH = 256;

const DISPLAY = defineSlot(() => ({ next: 0, count: 0x40 }));
const LAST_MODIFIED = defineSlot(() => 0);

export const md = defineSized({
  name: 'md',
  summary: 'show memory',
  usage: '<address> [<count>]',
  details: 'The count stays for the next time, and Enter goes on.',
  minArgs: 1,
  maxArgs: 2,
  async run(firmware, [at = '', count], width, { repeated }) {
    const { console, ram, slots } = firmware;
    const state = slots.get(DISPLAY);
    const address = repeated ? state.next : addressOf(firmware, at);
    const length = (count === undefined ? state.count : parseHex(count)) * width;
    ram.check(address, length);
    state.next = address + length;
    state.count = length / width;
    for (let done = 0; done < length; done += BYTES_PER_BREATH) {
      const bytes = ram.view(address + done, Math.min(BYTES_PER_BREATH, length - done));
      console.print(hexdump(address + done, bytes, width));
      await console.breathe();
      if (console.interrupted) break;
    }
  },
});

export const mw = defineSized({
  name: 'mw',
  summary: 'fill memory with a value',
  usage: '<address> <value> [<count>]',
  minArgs: 2,
  maxArgs: 3,
  run(firmware, [at = '', value = '', count = '1'], width) {
    firmware.ram.fill(addressOf(firmware, at), parseHex(count) * width, littleEndian(parseValue(value), width));
  },
});

function modifier(name: string, summary: string, advances: boolean): Command {
  return defineSized({
    name,
    summary,
    usage: '<address>',
    details: 'Type a value to store it, Enter to keep it, - to go back, and anything else to stop.',
    minArgs: 1,
    maxArgs: 1,
    async run(firmware, [at = ''], width, { repeated }) {
      const { console, ram, slots } = firmware;
      const step = advances ? width : 0;
      let address = repeated ? slots.get(LAST_MODIFIED) : addressOf(firmware, at);
      for (;;) {
        slots.set(LAST_MODIFIED, address);
        console.print(`${hex(address, 8)}: ${hex(ram.readValue(address, width), width * 2)}`);
        const answer = await askLine(console, { prompt: ' ? ' });
        if (answer === undefined) return;
        const { value, rest } = scanNumber(answer, 16);
        if (rest !== answer) ram.writeValue(address, width, value);
        else if (answer !== '' && answer !== '-') return;
        address += answer === '-' ? -step : step;
      }
    },
  });
}

export const mm = modifier('mm', 'change memory value by value', true);
export const nm = modifier('nm', 'change one address again and again', false);
