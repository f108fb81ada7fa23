import type { ByteString } from '../../../lib/bytes.ts';
import { defineCommand, type Firmware } from '../../shell/command.ts';
import { compare, NUMERIC_OPERATORS, readTerms, type Term, testNumber } from '../../shell/conditions.ts';

export const test = defineCommand({
  name: 'test',
  summary: 'compare strings or decimal numbers',
  usage: '<condition>',
  repeatable: true,
  run: evaluate,
});

function evaluate(firmware: Firmware, args: readonly ByteString[]): number {
  if (args.length < 2) return args[0] === '-z' ? 0 : 1;
  const { terms, malformed } = readTerms(args);
  let result = false;
  for (const term of terms) {
    const value = holds(firmware, term) !== term.negated;
    result = term.joiner === '-a' ? result && value : term.joiner === '-o' ? result || value : value;
  }
  return result || malformed ? 0 : 1;
}

function holds(_: Firmware, { operator, operands: [a = '', b = ''] }: Term): boolean {
  if (operator === '-z' || operator === '-n') return (a === '') === (operator === '-z');
  return (
    (NUMERIC_OPERATORS.has(operator) ? compare(testNumber(a), operator, testNumber(b)) : compare(a, operator, b)) ??
    false
  );
}
