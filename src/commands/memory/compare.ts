import { littleEndian, type Ram } from '../../../drivers/ram.ts';
import { sameBytes, toBytes } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { hexdump } from '../../../lib/hexdump.ts';
import { alignDown, alignUp, hex, KiB } from '../../../lib/numbers.ts';
import { parseHex } from '../../../lib/parse-number.ts';
import { defineSlot } from '../../../lib/slots.ts';
import { defineCommand, USAGE } from '../../shell/command.ts';
import { copyToFlash } from '../mtd/copy.ts';
import { addressOf, defineSized, parseValue, SUFFIX_NOTE, suffixOf, widthOf } from './access.ts';

const UNIT_NAMES = { 1: 'byte', 2: 'halfword', 4: 'word', 8: 'double word' };
const STEP_BYTES = 64 * KiB;
const LINE_BYTES = 16;
const DEFAULT_MATCHES = 10;

/** Where the last search stopped, for Enter to go on from. */
const SEARCH_RESUME = defineSlot(() => 0);

export const cp = defineSized({
  name: 'cp',
  summary: 'copy memory, or program parallel NOR flash',
  usage: '<from> <to> <count>',
  minArgs: 3,
  maxArgs: 3,
  run(firmware, [from = '', to = '', count = ''], width) {
    if (parseHex(count) === 0) throw new BoardError('Zero length ???');
    const copy = [addressOf(firmware, to), addressOf(firmware, from), parseHex(count) * width] as const;
    if (!copyToFlash(firmware, ...copy)) firmware.ram.copy(...copy);
  },
});

/** How many bytes are the same before the first that differs. */
function commonLength(ram: Ram, first: number, second: number, length: number): number {
  ram.check(first, length);
  ram.check(second, length);
  for (let done = 0; done < length; done += STEP_BYTES) {
    const count = Math.min(STEP_BYTES, length - done);
    const [ours, theirs] = [ram.view(first + done, count), ram.view(second + done, count)];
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
    const [first, second] = [addressOf(firmware, firstText), addressOf(firmware, secondText)];
    const length = parseHex(count) * width;
    const same = alignDown(commonLength(ram, first, second, length), width);
    const show = (address: number): string =>
      `${UNIT_NAMES[width]} at 0x${hex(address, 8)} (0x${hex(ram.readValue(address, width), width - 2)})`;
    if (same < length) console.println(`${show(first + same)} != ${show(second + same)}`);
    console.println(`Total of ${same / width} ${UNIT_NAMES[width]}(s) were the same`);
    return same < length ? 1 : 0;
  },
});

/** The addresses of `pattern` in a range, at whole multiples of `width` from its start. */
function* occurrences(ram: Ram, start: number, end: number, pattern: Uint8Array, width: number): Generator<number> {
  ram.check(start, end - start);
  for (let from = start; from < end; from += STEP_BYTES) {
    const window = ram.view(from, Math.min(STEP_BYTES + pattern.length - 1, end - from));
    for (let at = window.indexOf(pattern); at >= 0; at = window.indexOf(pattern, at + 1)) {
      if (at % width === 0) yield from + at;
    }
  }
}

export const ms = defineCommand({
  name: 'ms',
  summary: 'search memory, and set memmatches, memaddr and mempos',
  usage: '[-q] [-l<limit>] <address> <count> <value>...',
  details: `-q  print nothing\n-l  stop after this many matches (10); Enter goes on\n${SUFFIX_NOTE} With .s the values are text.`,
  minArgs: 3,
  repeatable: true,
  run(firmware, args, { word, repeated }) {
    const { ram, console, env, slots } = firmware;
    const isText = suffixOf(word) === 's';
    const width = isText ? 1 : widthOf(word);
    if (!width) return 1;
    const flags = args.slice(
      0,
      Math.max(
        0,
        args.findIndex((arg) => !arg.startsWith('-')),
      ),
    );
    const [at = '', count = '', ...values] = args.slice(flags.length);
    const pattern = Buffer.concat(
      values.map((value) => (isText ? toBytes(value) : littleEndian(parseValue(value), width))),
    );
    if (pattern.length === 0 || flags.some((flag) => !/^-(q|l[\da-f])/i.test(flag))) return USAGE;
    const quiet = flags.includes('-q');
    const limit = parseHex(flags.findLast((flag) => flag.startsWith('-l'))?.slice(2) ?? hex(DEFAULT_MATCHES));
    const end = addressOf(firmware, at) + parseHex(count) * width;
    const start = repeated ? slots.get(SEARCH_RESUME) : addressOf(firmware, at);

    let matches = 0;
    let shown: number | undefined;
    slots.set(SEARCH_RESUME, end);
    for (const address of limit > 0 ? occurrences(ram, start, end, pattern, width) : []) {
      const line = alignDown(address, LINE_BYTES);
      if (shown === undefined || line !== alignDown(shown, LINE_BYTES)) {
        const length = Math.min(alignUp(address + pattern.length, LINE_BYTES) - line, ram.available(line));
        if (!quiet) console.print((matches ? '--\n' : '') + hexdump(line, ram.view(line, length), width));
        shown = address;
      }
      if (++matches === limit) {
        slots.set(SEARCH_RESUME, address + width);
        break;
      }
    }
    const more = matches === limit ? ' (repeat command to check for more)' : '';
    if (!quiet) console.println(`${matches} match${matches === 1 ? '' : 'es'}${more}`);
    env.setHex('memmatches', matches);
    env.setHex('memaddr', shown ?? 0);
    env.setHex('mempos', ((shown ?? start) - start) / width);
    return matches ? 0 : 1;
  },
});
