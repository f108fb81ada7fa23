import type { ByteString } from '../../lib/bytes.ts';
import { NUMERIC_OPERATORS, readTerms, type Term } from './conditions.ts';
import type { Word } from './syntax.ts';

/** A term of a `test` as it stands in the script, before its values are put in. */
export interface WrittenTerm extends Omit<Term, 'operands'> {
  readonly operands: readonly Word[];
}

/** The arguments of `test`, `[` or `itest` that are its condition. Undefined for any other command. */
export function conditionOf<T>(command: string | undefined, args: readonly T[]): readonly T[] | undefined {
  if (command === '[') return args.slice(0, -1);
  return command === 'test' || command === 'itest' ? args : undefined;
}

/** Reads a condition as if each word gave one argument. */
export function writtenTerms(condition: readonly Word[]): { terms: WrittenTerm[]; malformed: boolean } {
  const byText = new Map(condition.map((word) => [word.literal ?? word.source, word]));
  const { terms, malformed } = readTerms(condition.map((word) => word.literal ?? word.source));
  const words = (texts: readonly ByteString[]): Word[] => texts.flatMap((text) => byText.get(text) ?? []);
  return { terms: terms.map((term) => ({ ...term, operands: words(term.operands) })), malformed };
}

/** The words that leave no argument behind if their variables are empty. A lone `-n` or `-z` copes with that. */
export function wordsThatCanVanish(condition: readonly Word[]): Word[] {
  if (condition.length === 2 && /^-[nz]$/.test(condition[0]?.literal ?? '')) return [];
  return condition.filter(({ quoted, parts }) => !quoted && parts.every((part) => typeof part !== 'string'));
}

export interface ComparedVariable {
  readonly word: Word;
  readonly name: ByteString;
  readonly other: Word | undefined;
}

/** The variables that a `test` reads as numbers, with no `0x` before them. */
export function comparedVariables(condition: readonly Word[]): ComparedVariable[] {
  const comparisons = writtenTerms(condition).terms.filter(({ operator }) => NUMERIC_OPERATORS.has(operator));
  return comparisons.flatMap(({ operands }) =>
    operands.flatMap((word, side) => {
      const [part] = word.parts;
      const isLoneReference = word.parts.length === 1 && typeof part === 'object';
      return isLoneReference ? { word, name: part.name, other: operands[1 - side] } : [];
    }),
  );
}
