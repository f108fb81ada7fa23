import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { WARNING } from '../../../lib/events.ts';
import { hex } from '../../../lib/numbers.ts';
import { parseHex } from '../../../lib/parse-number.ts';
import { refusalOf } from '../../env/environment.ts';
import { defineCommand, USAGE } from '../../shell/command.ts';
import { completeVariable } from '../../shell/completion.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { checkValueSize } from '../../shell/limits.ts';
import { CALCULATED } from '../../shell/trap-watch.ts';
import { parseValue, suffixOf, widthOf } from '../memory/access.ts';
import { format } from './format.ts';
import { substitute } from './substitute.ts';

const OPERATORS = new Map<string, (a: bigint, b: bigint) => bigint>([
  ['+', (a, b) => a + b],
  ['-', (a, b) => a - b],
  ['*', (a, b) => a * b],
  ['/', (a, b) => a / divisor(b)],
  ['%', (a, b) => a % divisor(b)],
  ['&', (a, b) => a & b],
  ['|', (a, b) => a | b],
  ['^', (a, b) => a ^ b],
]);

/** A lone value is that value `+` nothing. */
interface Expression {
  readonly left: ByteString;
  readonly operator: ByteString;
  readonly right: ByteString;
}

function divisor(value: bigint): bigint {
  if (value === 0n) throw new BoardError('## Error: division by zero');
  return value;
}

export const setexpr = defineCommand({
  name: 'setexpr',
  summary: 'set a variable to the result of a calculation, a format or a substitution',
  usage: [
    '<name> [*]<value> [<operator> [*]<value>]',
    '<name> fmt <format> [<value>...]',
    '<name> sub|gsub <pattern> <replacement> [<text>]',
  ],
  details: [
    'Numbers are hexadecimal and 64 bits wide. The operators are + - * / % & | ^.',
    'With * the value is read from that address, and a suffix gives its size:',
    '.b 1 byte, .w 2, .l 4 (the default), .q 8. With .s the values are strings, which + joins.',
    "fmt takes a format like printf's, and up to four values.",
    'sub replaces the first match, gsub all. \\0 is the match, \\1 to \\9 are its groups. The text defaults to the variable.',
  ].join('\n'),
  minArgs: 2,
  maxArgs: 7,
  complete: completeVariable,
  run(firmware, args, { word }) {
    const [name = '', first = '', second, third] = args;
    const { env, events, slots } = firmware;
    if (first === 'fmt') {
      if (second === undefined) return USAGE;
      return store(firmware, name, format(second, args.slice(3)));
    }
    if (third !== undefined && args.length <= 5 && (first === 'sub' || first === 'gsub')) {
      const text = args[4] ?? env.get(name);
      if (text === undefined) throw new BoardError(`## Error: variable "${name}" not defined`);
      return store(firmware, name, substitute(text, second ?? '', third, first === 'gsub'));
    }
    const hasOperator = args.length === 4 && second?.length === 1;
    if (args.length !== 2 && !hasOperator) return USAGE;
    const expression = { left: first, operator: second ?? '+', right: third ?? '' };
    if (suffixOf(word) === 's') return store(firmware, name, join(firmware, expression));
    const value = calculate(firmware, word, expression);
    if (events.heard(WARNING)) slots.get(CALCULATED).set(name, value);
    const status = store(firmware, name, value);
    // U-Boot does not look at whether the result of an operator could be stored.
    return hasOperator ? 0 : status;
  },
});

function store({ env }: Firmware, name: ByteString, value: ByteString): number {
  checkValueSize(value.length);
  return refusalOf(() => env.setOrFail(name, value)) ? 1 : 0;
}

function join({ ram }: Firmware, { left, operator, right }: Expression): ByteString {
  if (operator !== '+') throw new BoardError('invalid op');
  const read = (text: ByteString) => (text[0] === '*' ? ram.readString(parseHex(text.slice(1))) : text);
  return read(left) + read(right);
}

function calculate({ ram }: Firmware, word: ByteString, { left, operator, right }: Expression): ByteString {
  const read = (text: ByteString) =>
    text[0] === '*' ? ram.readValue(parseHex(text.slice(1)), widthOf(word) ?? 8) : parseValue(text);
  const apply = OPERATORS.get(operator);
  if (!apply) throw new BoardError('invalid op');
  return hex(BigInt.asUintN(64, apply(read(left), read(right))));
}
