import type { Ram } from '../../../drivers/ram.ts';
import { sameBytes } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { alignDown, hex, KiB } from '../../../lib/numbers.ts';
import { parseHex } from '../../../lib/parse-number.ts';
import { bankAt } from '../../storage/mtd/banks.ts';
import { copyIntoBank } from '../../storage/mtd/nor-copy.ts';
import { addressOf, defineSized } from './access.ts';

const UNIT_NAMES = { 1: 'byte', 2: 'halfword', 4: 'word', 8: 'double word' };
const STEP_BYTES = 64 * KiB;

export const cp = defineSized({
  name: 'cp',
  summary: 'copy memory, or program parallel NOR flash',
  usage: '<from> <to> <count>',
  minArgs: 3,
  maxArgs: 3,
  run(firmware, [from = '', to = '', count = ''], width) {
    if (parseHex(count) === 0) throw new BoardError('Zero length ???');
    const target = addressOf(firmware, to);
    const source = addressOf(firmware, from);
    const length = parseHex(count) * width;
    const bank = bankAt(firmware, target);
    if (!bank) {
      firmware.ram.copy(target, source, length);
      return;
    }
    firmware.console.print('Copy to Flash... ');
    copyIntoBank(firmware, bank, { address: target, size: length }, source);
    firmware.console.println('done');
  },
});

/** How many bytes are the same before the first that differs. */
function commonLength(ram: Ram, first: number, second: number, length: number): number {
  ram.check(first, length);
  ram.check(second, length);
  for (let done = 0; done < length; done += STEP_BYTES) {
    const count = Math.min(STEP_BYTES, length - done);
    const ours = ram.view(first + done, count);
    const theirs = ram.view(second + done, count);
    if (!sameBytes(ours, theirs)) return done + ours.findIndex((byte, index) => byte !== theirs[index]);
  }
  return length;
}

export const cmp = defineSized({
  name: 'cmp',
  summary: 'compare memory, and fail at the first difference',
  usage: '<address> <address> <count>',
  minArgs: 3,
  maxArgs: 3,
  run(firmware, [firstText = '', secondText = '', count = ''], width) {
    const { ram, console } = firmware;
    const first = addressOf(firmware, firstText);
    const second = addressOf(firmware, secondText);
    const length = parseHex(count) * width;
    const same = alignDown(commonLength(ram, first, second, length), width);
    const show = (address: number): string =>
      `${UNIT_NAMES[width]} at 0x${hex(address, 8)} (0x${hex(ram.readValue(address, width), width - 2)})`;
    if (same < length) console.println(`${show(first + same)} != ${show(second + same)}`);
    console.println(`Total of ${same / width} ${UNIT_NAMES[width]}(s) were the same`);
    return same < length ? 1 : 0;
  },
});
