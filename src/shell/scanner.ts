import type { ByteString } from '../../lib/bytes.ts';
import type { Reference, Separator, SyntaxFault, Word } from './syntax.ts';

export type Token = Word | Separator | 'newline' | 'end';

/** Brackets a value that the second parse must take as it is. */
export const VERBATIM = '\x04';

/** Thrown inside the parser, which returns it as part of a statement. */
export class Fault implements SyntaxFault {
  constructor(
    readonly line: number,
    readonly message: string,
    readonly fix: string,
  ) {}
}

const PLAIN_RUN = /[^ \t\n;&|#$\\'"\x04]+/y;
const QUOTED_RUN = /[^$\\'"\x04]+/y;
const NAME = /[A-Za-z]\w*/y;

const ACTIVE_WHEN_BARE = /[ \t\n#\\'"\x04]/;
const ACTIVE_WHEN_QUOTED = /[\\']/;

/** Whether the second parse would leave this part of a word as it is. */
export const isInert = (text: ByteString, quoted: boolean): boolean =>
  !(quoted ? ACTIVE_WHEN_QUOTED : ACTIVE_WHEN_BARE).test(text);

/** Splits text into words and separators. In the second parse of a command, `;`, `&`, `|` and `$` are plain text. */
export class Scanner {
  line = 1;
  /** The line of the `"` that is still open. */
  openQuote: number | undefined;
  #position = 0;
  #parts: (ByteString | Reference)[] = [];
  /** The text since the last reference, with the backslashes that the end of the word removes. */
  #pending: ByteString = '';
  #quoted = false;

  constructor(
    private readonly text: ByteString,
    private readonly secondParse = false,
  ) {}

  get atEnd(): boolean {
    return this.#position >= this.text.length;
  }

  get atSeparator(): boolean {
    return this.#separates(this.text.charAt(this.#position));
  }

  next(): Token {
    const { text } = this;
    while (text[this.#position] === ' ' || text[this.#position] === '\t') this.#position++;
    const char = text[this.#position];
    if (char === undefined) return 'end';
    if (char === '\n') {
      this.#take(1);
      return 'newline';
    }
    if (this.#separates(char)) return this.#separator(char);
    return this.#word() ?? this.next();
  }

  /** Goes on with the next line, after a fault. */
  skipLine(): void {
    this.#take(this.#distanceTo('\n') + 1);
    this.openQuote = undefined;
  }

  #separates(char: string): boolean {
    return !this.secondParse && (char === ';' || char === '&' || char === '|');
  }

  #separator(char: string): Separator {
    this.#position++;
    if (char === ';') return ';';
    if (this.text[this.#position] !== char) {
      const feature = char === '&' ? 'background jobs' : 'pipes';
      throw new Fault(this.line, `a single '${char}': hush has no ${feature}`, `write ${char}${char}, or quote it`);
    }
    this.#position++;
    return char === '&' ? '&&' : '||';
  }

  /** Undefined if there was only a comment. */
  #word(): Word | undefined {
    const { text, line } = this;
    const start = this.#position;
    this.#parts = [];
    this.#pending = '';
    this.#quoted = false;
    for (;;) {
      this.#pending += this.#match(this.openQuote ? QUOTED_RUN : PLAIN_RUN);
      const char = text[this.#position];
      if (char === undefined || char === ' ' || char === '\t' || char === '\n' || this.#separates(char)) break;
      if (char === '#' && this.#pending === '' && this.#parts.length === 0) {
        this.#position += this.#distanceTo('\n');
        if (!this.#quoted) return undefined;
      } else {
        this.#position++;
        this.#special(char);
      }
    }
    const literal = this.#parts.length === 0 ? unescaped(this.#pending) : undefined;
    this.#endText();
    const parts = this.#parts;
    const quoted = this.#quoted;
    const inert = parts.every((part) => typeof part !== 'string' || isInert(part, quoted));
    return { parts, literal, quoted, inert, source: text.slice(start, this.#position), line };
  }

  #special(char: string): void {
    if (char === '\\') {
      // Between double quotes a backslash still protects the next character, but it stays in the word.
      const escaped = char + this.#take(1);
      this.#pending += this.openQuote ? escaped.replaceAll('\\', '\\\\') : escaped;
    } else if (char === '"') {
      this.#quoted = true;
      this.openQuote = this.openQuote ? undefined : this.line;
    } else if (char === "'" || char === VERBATIM) {
      // This holds between double quotes too, and the backslashes inside are still removed.
      this.#quoted = true;
      this.#pending += this.#until(char, `a ' is never closed`, `close it; a ' counts inside "..." too`);
    } else if (char === '$' && !this.secondParse) {
      this.#dollar();
    } else {
      this.#pending += char;
    }
  }

  #dollar(): void {
    let inside = this.#match(NAME);
    if (!inside) {
      const next = this.text[this.#position];
      if (next !== '?' && next !== '{') {
        this.#pending += '$';
        return;
      }
      this.#position++;
      inside = next === '?' ? '$?' : unescaped(this.#until('}', 'a ${ is never closed', 'add the }'));
    }
    this.#endText();
    this.#parts.push(reference(inside));
  }

  #endText(): void {
    if (this.#pending !== '') this.#parts.push(unescaped(this.#pending));
    this.#pending = '';
  }

  #until(closer: string, message: string, fix: string): ByteString {
    const { line } = this;
    const inside = this.#take(this.#distanceTo(closer));
    if (this.atEnd) throw new Fault(line, message, fix);
    this.#position++;
    return inside;
  }

  #distanceTo(char: string): number {
    const at = this.text.indexOf(char, this.#position);
    return (at < 0 ? this.text.length : at) - this.#position;
  }

  #match(pattern: RegExp): ByteString {
    pattern.lastIndex = this.#position;
    return pattern.test(this.text) ? this.#take(pattern.lastIndex - this.#position) : '';
  }

  #take(count: number): ByteString {
    const taken = this.text.slice(this.#position, this.#position + count);
    this.#position += taken.length;
    for (let at = taken.indexOf('\n'); at >= 0; at = taken.indexOf('\n', at + 1)) this.line++;
    return taken;
  }
}

function unescaped(text: ByteString): ByteString {
  return text.includes('\\') ? text.replace(/\\(.?)/gs, '$1') : text;
}

function reference(inside: ByteString): Reference {
  const colon = inside.indexOf(':');
  const name = colon < 0 ? inside : inside.slice(0, colon);
  const operator = colon < 0 ? undefined : inside[colon + 1];
  if (operator === '-' || operator === '=' || operator === '+') {
    return { name, operator, fallback: inside.slice(colon + 2) };
  }
  return { name, operator: undefined, fallback: '' };
}
