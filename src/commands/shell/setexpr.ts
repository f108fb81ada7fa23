import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { hex } from '../../../lib/numbers.ts';
import { parseHex } from '../../../lib/parse-number.ts';
import { compileRegex } from '../../../lib/regex/index.ts';
import { defineCommand, type Firmware, USAGE } from '../../shell/command.ts';
import { completeVariable } from '../../shell/completion.ts';
import { checkValueSize } from '../../shell/limits.ts';
import { parseValue, suffixOf, widthOf } from '../memory/access.ts';
import { format } from './format.ts';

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
    'sub replaces the first match, gsub all. \\1 to \\9 are its groups. The text defaults to the variable.',
  ].join('\n'),
  minArgs: 2,
  maxArgs: 7,
  complete: completeVariable,
  run(firmware, args, { word }) {
    const [name = '', first = '', second, third] = args;
    const { env } = firmware;
    if (second !== undefined && first === 'fmt') return env.set(name, format(second, args.slice(3))) ? 0 : 1;
    if (third !== undefined && (first === 'sub' || first === 'gsub')) return substitute(firmware, args);
    if (args.length !== 2 && (args.length !== 4 || second?.length !== 1)) return USAGE;
    const value =
      suffixOf(word) === 's' ? join(firmware, first, second, third) : calculate(firmware, word, first, second, third);
    return env.set(name, value) ? 0 : 1;
  },
});

function join({ ram }: Firmware, left: ByteString, operator = '+', right = ''): ByteString {
  if (operator !== '+') throw new BoardError('invalid op');
  const read = (text: ByteString) => (text[0] === '*' ? ram.readString(parseHex(text.slice(1))) : text);
  return read(left) + read(right);
}

function calculate({ ram }: Firmware, word: ByteString, left: ByteString, operator = '+', right = ''): ByteString {
  const read = (text: ByteString) =>
    text[0] === '*' ? ram.readValue(parseHex(text.slice(1)), widthOf(word) ?? 8) : parseValue(text);
  const apply = OPERATORS.get(operator);
  if (!apply) throw new BoardError('invalid op');
  return hex(BigInt.asUintN(64, apply(read(left), read(right))));
}

function substitute(
  { env }: Firmware,
  [name = '', mode, pattern = '', replacement = '', given]: readonly ByteString[],
) {
  const regex = compileRegex(pattern);
  let rest = given ?? env.get(name);
  if (rest === undefined) throw new BoardError(`## Error: variable "${name}" not defined`);
  let done = '';
  for (let match = regex.match(rest); match; match = mode === 'gsub' && match.end > 0 ? regex.match(rest) : undefined) {
    const { groups } = match;
    done += rest.slice(0, match.start) + replacement.replace(/\\([1-9])/g, (all, n) => groups[n] ?? all);
    rest = rest.slice(match.end);
    checkValueSize(done.length);
  }
  return env.set(name, done + rest) ? 0 : 1;
}
