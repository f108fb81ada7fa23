import type { ByteString } from '../../lib/bytes.ts';
import type { BoardError } from '../../lib/errors.ts';
import { MAX_DEPTH } from '../blob.ts';

const SPACE = /[ \t-\r]*/y;
const LABEL = /[A-Za-z_]\w*:/y;
const STRING = /"[^"\\]*(?:\\.[^"\\]*)*"/y;
const CHARACTER = /'[^'\\]*(?:\\.[^'\\]*)*'/y;
const ESCAPE = /\\([0-7]{1,3}|x[0-9a-fA-F]{0,2}|.)/g;
const CONTROL_CHARACTERS: Record<string, string> = { a: '\x07', b: '\b', t: '\t', n: '\n', v: '\v', f: '\f', r: '\r' };

/** A cursor over text without comments. The parser asks for what it expects, since `a-b` may be a name or a sum. */
export class Scanner {
  /** Always at the start of a token, or at the end of the text. */
  position = 0;
  #previousEnd = 0;
  #depth = 0;

  constructor(
    private readonly text: ByteString,
    readonly error: (position: number, cause: string) => BoardError,
  ) {
    this.#advance(0);
  }

  get atEnd(): boolean {
    return this.position >= this.text.length;
  }

  sees(token: string): boolean {
    return this.text.startsWith(token, this.position);
  }

  accept(token: string): boolean {
    if (!this.sees(token)) return false;
    this.#advance(token.length);
    return true;
  }

  expect(token: string): void {
    if (this.accept(token)) return;
    // The mistake is where the semicolon is missing, which is often a line above the next token.
    throw this.unexpected(`'${token}'`, token === ';' ? this.#previousEnd : this.position);
  }

  /** `pattern` must be sticky. */
  peek(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.position;
    return pattern.exec(this.text)?.[0];
  }

  match(pattern: RegExp): string | undefined {
    const token = this.peek(pattern);
    if (token !== undefined) this.#advance(token.length);
    return token;
  }

  labels(): string[] {
    const labels = [];
    for (let label = this.match(LABEL); label; label = this.match(LABEL)) labels.push(label.slice(0, -1));
    return labels;
  }

  /** A string or a character literal, without its quotes and with its escapes replaced. */
  quoted(quote: '"' | "'"): ByteString {
    const start = this.position;
    if (!this.sees(quote)) throw this.unexpected('a string');
    const token = this.match(quote === '"' ? STRING : CHARACTER);
    if (!token) throw this.error(start, `the closing ${quote} is missing`);
    return token.slice(1, -1).replace(ESCAPE, (_, code: string, offset: number) => {
      if (code === 'x') throw this.error(start + 1 + offset, '\\x needs a hexadecimal digit');
      if (code.startsWith('x')) return String.fromCharCode(Number.parseInt(code.slice(1), 16));
      if (/^[0-7]/.test(code)) return String.fromCharCode(Number.parseInt(code, 8) & 0xff);
      return CONTROL_CHARACTERS[code] ?? code;
    });
  }

  /** Runs one level of a recursive rule, within a limit that keeps the stack safe. */
  nested<T>(rule: () => T): T {
    if (++this.#depth > MAX_DEPTH) throw this.error(this.position, `nested more than ${MAX_DEPTH} deep`);
    const result = rule();
    this.#depth--;
    return result;
  }

  unexpected(wanted: string, position = this.position): BoardError {
    return this.error(position, `expected ${wanted}, found ${this.#describeNext()}`);
  }

  #describeNext(): string {
    const token = this.peek(/\/[a-z0-9-]{1,20}\/|[\w#&][\w,.+*#?@-]{0,40}|[!-~]/y);
    if (this.atEnd) return 'the end of the text';
    return token ? `'${token}'` : `byte 0x${this.text.charCodeAt(this.position).toString(16)}`;
  }

  #advance(length: number): void {
    this.#previousEnd = this.position + length;
    SPACE.lastIndex = this.#previousEnd;
    SPACE.test(this.text);
    this.position = SPACE.lastIndex;
  }
}
