import { littleEndian, type Ram, type Width } from '../../../drivers/ram.ts';
import { type ByteString, toBytes } from '../../../lib/bytes.ts';
import { hexdump } from '../../../lib/hexdump.ts';
import { alignDown, alignUp, KiB } from '../../../lib/numbers.ts';
import { parseHex } from '../../../lib/parse-number.ts';
import { defineSlot } from '../../../lib/slots.ts';
import { defineCommand, USAGE } from '../../shell/command.ts';
import { type FlagSyntax, Flags, type GivenFlag } from '../../shell/flags.ts';
import { addressOf, parseValue, SUFFIX_NOTE, suffixOf, widthOf } from './access.ts';

const STEP_BYTES = 64 * KiB;
const LINE_BYTES = 16;
const DEFAULT_MATCHES = 10;

/** Where the last search stopped, for Enter to go on from. */
const SEARCH_RESUME = defineSlot(() => 0);

/** The limit is attached to its flag. No word is refused here, since a bad size suffix must be found first. */
const FLAGS: FlagSyntax = {
  help: [{ '-q': 'print nothing', '-l<limit>': `stop after this many matches (${DEFAULT_MATCHES}); Enter goes on` }],
  split(args) {
    const firstOperand = args.findIndex((arg) => !arg.startsWith('-'));
    const count = Math.max(0, firstOperand);
    return { flags: new Flags(args.slice(0, count).map(readFlag)), operands: args.slice(count) };
  },
};

function readFlag(word: ByteString): GivenFlag {
  return word.startsWith('-l') ? { name: '-l', value: word.slice('-l'.length) } : { name: word };
}

/** Near misses, such as `-Q` and `-quiet`, pass and do nothing. */
function isTolerated({ name, value = '' }: GivenFlag): boolean {
  return /^-(q|l[\da-f])/i.test(name + value);
}

interface Search {
  readonly start: number;
  readonly end: number;
  readonly pattern: Uint8Array;
  /** A match lies a whole multiple of this from the start. */
  readonly width: Width;
}

function* occurrences(ram: Ram, { start, end, pattern, width }: Search): Generator<number> {
  ram.check(start, end - start);
  for (let from = start; from < end; from += STEP_BYTES) {
    const window = ram.view(from, Math.min(STEP_BYTES + pattern.length - 1, end - from));
    for (let at = window.indexOf(pattern); at >= 0; at = window.indexOf(pattern, at + 1)) {
      if (at % width === 0) yield from + at;
    }
  }
}

/** The lines of memory that hold the match at `address`. */
function dumpMatch(ram: Ram, address: number, { pattern, width }: Search): ByteString {
  const line = alignDown(address, LINE_BYTES);
  const length = Math.min(alignUp(address + pattern.length, LINE_BYTES) - line, ram.available(line));
  return hexdump(line, ram.view(line, length), width);
}

export const ms = defineCommand({
  name: 'ms',
  summary: 'search memory, and set memmatches, memaddr and mempos',
  usage: '[-q] [-l<limit>] <address> <count> <value>...',
  details: `${SUFFIX_NOTE} With .s the values are text.`,
  flags: FLAGS,
  minArgs: 3,
  repeatable: true,
  run(firmware, [at = '', count = '', ...values], { word, repeated, flags }) {
    const { ram, console, env, slots } = firmware;
    const isText = suffixOf(word) === 's';
    const width = isText ? 1 : widthOf(word);
    if (!width) return 1;
    const encode = (value: ByteString): Uint8Array =>
      isText ? toBytes(value) : littleEndian(parseValue(value), width);
    const pattern = Buffer.concat(values.map(encode));
    if (pattern.length === 0 || !flags.given.every(isTolerated)) return USAGE;
    const quiet = flags.has('-q');
    const limitText = flags.value('-l');
    const limit = limitText === undefined ? DEFAULT_MATCHES : parseHex(limitText);
    const start = repeated ? slots.get(SEARCH_RESUME) : addressOf(firmware, at);
    const end = addressOf(firmware, at) + parseHex(count) * width;
    const search = { start, end, pattern, width };

    let matches = 0;
    let shown: number | undefined;
    slots.set(SEARCH_RESUME, end);
    for (const address of limit > 0 ? occurrences(ram, search) : []) {
      const isOnNewLine = shown === undefined || alignDown(address, LINE_BYTES) !== alignDown(shown, LINE_BYTES);
      if (isOnNewLine) {
        if (!quiet) console.print((matches ? '--\n' : '') + dumpMatch(ram, address, search));
        shown = address;
      }
      matches++;
      if (matches === limit) {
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
