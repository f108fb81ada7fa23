import type { ByteString } from '../../lib/bytes.ts';
import { scanNumber } from '../../lib/parse-number.ts';

/** One comparison in the arguments of `test`. */
export interface Term {
  readonly operator: string;
  readonly operands: readonly ByteString[];
  readonly negated: boolean;
  /** How it joins the result so far. Without one, it replaces that. */
  readonly joiner: '-a' | '-o' | undefined;
}

export const NUMERIC_OPERATORS: ReadonlySet<string> = new Set(['-eq', '-ne', '-lt', '-le', '-gt', '-ge']);
const BINARY_OPERATORS: ReadonlySet<string> = new Set(['=', '!=', '<', '>', '=~', ...NUMERIC_OPERATORS]);
const PREFIX_OPERANDS: ReadonlyMap<string, number> = new Map([
  ['-z', 1],
  ['-n', 1],
  ['-e', 3],
]);

/** The terms of a `test`, which has no precedence. `malformed` says that something else followed them. */
export function readTerms(args: readonly ByteString[]): { terms: Term[]; malformed: boolean } {
  const terms: Term[] = [];
  let negated = false;
  let joiner: Term['joiner'];
  for (let at = 0; at < args.length; ) {
    const word = args[at] ?? '';
    const infix = BINARY_OPERATORS.has(args[at + 1] ?? '');
    if (!infix && (word === '!' || word === '-a' || word === '-o')) {
      if (word === '!') negated = !negated;
      else joiner = word;
      at++;
      continue;
    }
    const count = infix ? 2 : PREFIX_OPERANDS.get(word);
    if (count === undefined || at + count >= args.length) return { terms, malformed: true };
    const operands = infix ? [word, args[at + 2] ?? ''] : args.slice(at + 1, at + 1 + count);
    terms.push({ operator: infix ? (args[at + 1] ?? '') : word, operands, negated, joiner });
    negated = false;
    joiner = undefined;
    at += count + 1;
  }
  return { terms, malformed: false };
}

/** A number as `test` reads it: signed, and decimal unless it begins with `0x` or, for octal, `0`. */
export function testNumber(text: ByteString): bigint {
  const negative = text[0] === '-';
  const { value } = scanNumber(negative ? text.slice(1) : text, 0);
  return BigInt.asIntN(64, negative ? -value : value);
}

/** Whether an ordering operator, in any of its spellings, holds. Undefined if it is none. */
export function compare<T extends string | number | bigint>(a: T, operator: string, b: T): boolean | undefined {
  switch (operator) {
    case '-eq':
    case '=':
    case '==':
      return a === b;
    case '-ne':
    case '!=':
    case '<>':
      return a !== b;
    case '-lt':
    case '<':
      return a < b;
    case '-le':
    case '<=':
      return a <= b;
    case '-gt':
    case '>':
      return a > b;
    case '-ge':
    case '>=':
      return a >= b;
    default:
      return undefined;
  }
}
