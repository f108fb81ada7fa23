import type { ByteString } from '../../lib/bytes.ts';
import type { Environment } from '../env/environment.ts';
import { checkValueSize } from './limits.ts';
import { parseAgain } from './parser.ts';
import { type Fault, isInert, VERBATIM } from './scanner.ts';
import type { Reference, Word } from './syntax.ts';
import type { ShellState } from './variables.ts';

/** Puts the values of variables into words. */
export class Expander {
  constructor(
    private readonly env: Environment,
    private readonly state: ShellState,
  ) {}

  /** The environment hides a local variable of the same name. */
  lookUp(name: ByteString): ByteString | undefined {
    const value = this.env.get(name);
    if (value !== undefined) return value;
    if (name[0] !== '$') return this.state.locals.get(name);
    return name[1] === '?' ? String(this.state.status >>> 0) : undefined;
  }

  /** A word with its values put in, each between two `bracket`s. Its newlines then become spaces. */
  text(word: Word, bracket = ''): ByteString {
    if (word.literal !== undefined) return word.literal;
    let text = '';
    for (const part of word.parts) {
      if (typeof part === 'string') {
        text += part;
        continue;
      }
      const value = this.#value(part);
      if (value !== undefined) text += bracket + value + bracket;
      checkValueSize(text.length);
    }
    return text.includes('\n') ? text.replaceAll('\n', ' ') : text;
  }

  /** The words of a command that holds a reference: hush joins them, values and all, and parses that again. */
  command(words: readonly Word[]): ByteString[] | Fault {
    const noEval = this.state.locals.get('HUSH_NO_EVAL');
    const bracket = noEval && noEval[0] !== '0' ? VERBATIM : '';
    // Made at its full length, since `push` and `map` both show in the benchmark.
    const texts = new Array<ByteString>(words.length);
    let size = 0;
    let needsParse = false;
    for (let at = 0; at < words.length; at++) {
      const word = words[at] as Word;
      const text = this.text(word, bracket);
      size += text.length;
      checkValueSize(size);
      texts[at] = text;
      needsParse ||= !survivesParse(word, text);
    }
    if (!needsParse) return texts;
    const requoted = texts.map((text, at) => (words[at]?.quoted ? `'${text}'` : text));
    return parseAgain(requoted.join(' '));
  }

  /** The values of a `for`, which are split at spaces whatever the quotes say. */
  items(words: readonly Word[]): ByteString[] {
    let size = 0;
    return words.flatMap((word) => {
      const text = this.text(word);
      size += text.length;
      checkValueSize(size);
      return text.split(' ').filter((item) => item !== '');
    });
  }

  #value({ name, operator, fallback }: Reference): ByteString | undefined {
    const value = this.lookUp(name);
    // `:+` is the reverse of sh's: it gives its text when the variable is not set.
    if (value) return operator === '+' ? '' : value;
    if (operator === '=' && name[0] !== '$') this.state.locals.set(name, fallback);
    return operator === undefined ? undefined : fallback;
  }
}

/** Whether the second parse would give `text`, the expansion of `word`, back as it is. */
function survivesParse(word: Word, text: ByteString): boolean {
  if (text === '' && !word.quoted) return false;
  return word.literal === undefined ? isInert(text, word.quoted) : word.inert;
}
