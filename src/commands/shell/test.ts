import type { ByteString } from '../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { compileRegex } from '../../../lib/regex/index.ts';
import { defineCommand } from '../../shell/command.ts';
import { compare, NUMERIC_OPERATORS, readTerms, type Term, testNumber } from '../../shell/conditions.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { fileExists } from '../../storage/fs/mount.ts';

export const test = defineCommand({
  name: 'test',
  summary: 'compare strings or decimal numbers',
  usage: '<condition>',
  details: [
    '-z <text>, -n <text>              it is empty, it is not',
    '<a> = <b>, also != < >            compare as strings',
    '<a> -eq <b>, also -ne -lt -le -gt -ge   compare as numbers: decimal, unless they begin with 0x',
    '<text> =~ <pattern>               the regular expression matches',
    '-e <interface> <dev[:part]> <path>   the file exists',
    '! negates a condition. -a and -o join two, from left to right.',
  ].join('\n'),
  repeatable: true,
  run: evaluate,
});

export const bracket = defineCommand({
  name: '[',
  summary: "the same as 'test', with a ] at the end",
  usage: '<condition> ]',
  repeatable: true,
  run(firmware, args) {
    if (args.at(-1) !== ']') throw new BoardError('[: missing terminating ]');
    return evaluate(firmware, args.slice(0, -1));
  },
});

function evaluate(firmware: Firmware, args: readonly ByteString[]): number {
  if (args.length < 2) return args[0] && args[0] !== '-n' ? 0 : 1;
  const { terms, malformed } = readTerms(args);
  let result = false;
  for (const term of terms) {
    const value = holds(firmware, term) !== term.negated;
    if (term.joiner === '-a') result &&= value;
    else if (term.joiner === '-o') result ||= value;
    else result = value;
  }
  return result || malformed ? 0 : 1;
}

function holds(firmware: Firmware, { operator, operands: [a = '', b = '', path = ''] }: Term): boolean {
  if (operator === '-e') return fileExists(firmware, a, b, path);
  if (operator === '=~') return matches(firmware, a, b);
  if (operator === '-z') return a === '';
  if (operator === '-n') return a !== '';
  if (NUMERIC_OPERATORS.has(operator)) return compare(testNumber(a), operator, testNumber(b)) === true;
  return compare(a, operator, b) === true;
}

function matches({ console }: Firmware, text: ByteString, pattern: ByteString): boolean {
  const match = attempt(() => compileRegex(pattern).match(text));
  if (match instanceof BoardError) console.println(match.message);
  return Array.isArray(match);
}
