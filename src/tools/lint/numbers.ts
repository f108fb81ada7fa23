import type { ByteString } from '../../../lib/bytes.ts';
import type { Warning } from '../../../lib/events.ts';
import { parseStrict } from '../../../lib/parse-number.ts';
import { referencesOf, type Word } from '../../shell/syntax.ts';
import type { ComparedVariable } from '../../shell/test-words.ts';
import { hexAsDecimal } from '../../shell/traps.ts';
import { type Invocation, settingOf } from './effects.ts';

/** Where a value came from. A digit reads the same in both bases, and a single bit is never mistaken for 0. */
type Provenance = 'digit' | 'bit' | 'step down' | 'step up' | 'calculation';

const LARGEST_DIGIT = 9;

/** Follows which variables `setexpr` gives a number that `test` would misread. */
export class HexNumbers {
  readonly #sources = new Map<ByteString, Set<Provenance>>();

  constructor(private readonly valueAtStart: (name: ByteString) => ByteString | undefined) {}

  note(invocation: Invocation, commandWord: ByteString): void {
    const setting = settingOf(invocation);
    if (setting?.value.length === 1 && /^\d$/.test(setting.value[0]?.literal ?? '')) {
      this.#add(setting.variable, 'digit');
    }
    const [target, left, operator, right] = invocation.args;
    if (invocation.name !== 'setexpr' || target?.literal === undefined || !left) return;
    if (commandWord.endsWith('.s') || /^(fmt|g?sub)$/.test(left.literal ?? '')) this.#sources.delete(target.literal);
    else this.#add(target.literal, sourceOf(target.literal, left, operator?.literal, numberIn(right)));
  }

  check({ word, name, other }: ComparedVariable): Warning | undefined {
    if (name === 'filesize') return hexAsDecimal(word, name, 'as every file size is');
    const sources = this.#sources.get(name) ?? new Set();
    const bound = numberIn(other) ?? Number.POSITIVE_INFINITY;
    const startsSmall = sources.has('digit') || /^\d$/.test(this.valueAtStart(name) ?? '');
    const misread =
      sources.has('calculation') ||
      (sources.has('bit') && bound !== 0) ||
      (sources.has('step down') && !startsSmall) ||
      (sources.has('step up') && !(startsSmall && bound < LARGEST_DIGIT));
    return misread ? hexAsDecimal(word, name, 'setexpr sets it') : undefined;
  }

  #add(name: ByteString, source: Provenance): void {
    this.#sources.set(name, (this.#sources.get(name) ?? new Set<Provenance>()).add(source));
  }
}

function numberIn(word: Word | undefined): number | undefined {
  return parseStrict(word?.literal ?? '', 16);
}

function sourceOf(target: ByteString, left: Word, operator: string | undefined, right: number | undefined): Provenance {
  if (operator === undefined) return (numberIn(left) ?? Number.NaN) <= LARGEST_DIGIT ? 'digit' : 'calculation';
  if (right === undefined) return 'calculation';
  if ((operator === '&' && right <= LARGEST_DIGIT) || (operator === '%' && right <= LARGEST_DIGIT + 1)) return 'digit';
  if (operator === '&' && Number.isInteger(Math.log2(right))) return 'bit';
  const stepsItself = right === 1 && referencesOf(left)[0]?.name === target;
  if (stepsItself && operator === '+') return 'step up';
  if (stepsItself && operator === '-') return 'step down';
  return 'calculation';
}
