import type { ByteString } from '../../lib/bytes.ts';
import { BoardError } from '../../lib/errors.ts';
import { MAX_DEPTH } from '../blob.ts';

interface Macro {
  /** Absent for a plain constant. */
  readonly parameters?: string[];
  readonly variadic: boolean;
  readonly body: string[];
}

interface Token {
  readonly text: ByteString;
  /** The macros that produced this token, which must not expand it again. */
  readonly hidden: readonly string[];
}

const TOKEN = /\s+|"[^"\\]*(?:\\.[^"\\]*)*"|'(?:[^'\\]|\\.[^']*)'|\w+|##|./gs;
const DEFINITION = /^([A-Za-z_]\w*)(?:\(([\w\s,.]*)\)|(?![(\w]))(.*)$/s;
/** For one use of a macro. Macros that double at each level would otherwise never finish. */
const MAX_TOKENS = 200_000;

const split = (text: ByteString): string[] => text.match(TOKEN)?.map((token) => token.trim() || ' ') ?? [];
const tokenize = (text: ByteString): Token[] => split(text).map((token) => ({ text: token, hidden: [] }));

/** Two words that end up side by side stay two words. */
function join(tokens: Token[]): ByteString {
  const isWord = (token?: Token): boolean => /^\w/.test(token?.text ?? '');
  return tokens.map((token, at) => (isWord(token) && isWord(tokens[at - 1]) ? ` ${token.text}` : token.text)).join('');
}

function trim(tokens: Token[]): Token[] {
  const isText = (token: Token): boolean => token.text !== ' ';
  return tokens.slice(Math.max(tokens.findIndex(isText), 0), tokens.findLastIndex(isText) + 1);
}

/** The C preprocessor's macros. Errors have no location: the caller knows it. */
export class Macros {
  readonly #macros = new Map<string, Macro>();
  #tokensProduced = 0;

  has(name: string): boolean {
    return this.#macros.has(name);
  }

  /** `definition` is what follows `#define`. */
  define(definition: ByteString): void {
    const [, name, list, body = ''] = DEFINITION.exec(definition) ?? [];
    if (!name) throw new BoardError('#define needs a name, as in NAME or NAME(a, b)');
    const parameters = list?.trim() ? list.split(',').map((parameter) => parameter.trim()) : [];
    const variadic = parameters.at(-1)?.endsWith('...') ?? false;
    if (variadic) {
      const ownName = parameters.pop()?.slice(0, -'...'.length).trim();
      parameters.push(ownName || '__VA_ARGS__');
    }
    const tokens = split(body.trim());
    // Space around ##, and between # and a parameter, means nothing.
    const isIdle = (at: number): boolean =>
      tokens[at - 1] === '##' ||
      tokens[at + 1] === '##' ||
      (tokens[at - 1] === '#' && parameters.includes(tokens[at + 1] ?? ''));
    this.#macros.set(name, {
      parameters: list === undefined ? undefined : parameters,
      variadic,
      body: tokens.filter((token, at) => token !== ' ' || !isIdle(at)),
    });
  }

  undefine(name: string): void {
    this.#macros.delete(name);
  }

  /** `takeArguments` is asked for the `(...)` that follows `text`, when `text` ends in a macro that needs one. */
  expand(text: ByteString, takeArguments?: () => ByteString): ByteString {
    this.#tokensProduced = 0;
    return join(this.#expand(tokenize(text), 0, takeArguments));
  }

  #expand(tokens: Token[], depth: number, takeArguments?: () => ByteString): Token[] {
    const pending = tokens.toReversed();
    const output: Token[] = [];
    this.#spend(tokens.length);
    for (let token = pending.pop(); token; token = pending.pop()) {
      const name = token.text;
      const macro = this.#macros.get(name);
      if (!macro || token.hidden.includes(name)) {
        output.push(token);
        continue;
      }
      if (depth + token.hidden.length > MAX_DEPTH) throw new BoardError(`macros nest more than ${MAX_DEPTH} deep`);
      if (macro.parameters && pending.length === 0) {
        for (const next of tokenize(takeArguments?.() ?? '').reverse()) pending.push(next);
      }
      const values = macro.parameters ? popArguments(name, macro, pending) : [];
      if (!values) {
        output.push(token);
        continue;
      }
      const hidden = [...token.hidden, name];
      for (const produced of this.#substitute(macro, values, depth).reverse()) {
        const inherited = produced.hidden.includes(produced.text) ? produced.hidden : hidden;
        pending.push({ text: produced.text, hidden: inherited });
      }
    }
    return output;
  }

  #substitute({ parameters = [], body }: Macro, values: Token[][], depth: number): Token[] {
    const result: Token[] = [];
    const argumentAt = (at: number): Token[] | undefined => values[parameters.indexOf(body[at] ?? '')];
    for (let at = 0; at < body.length; at++) {
      const text = body[at] ?? '';
      if (text === '##') continue;
      const quoted = text === '#' ? argumentAt(at + 1) : undefined;
      const argument = argumentAt(at);
      const pastesLeft = body[at - 1] === '##';
      let tokens: Token[] = argument ?? [{ text, hidden: [] }];
      if (quoted) tokens = tokenize(`"${join(quoted).replace(/["\\]/g, '\\$&')}"`);
      else if (argument && !pastesLeft && body[at + 1] !== '##') tokens = this.#expand(argument, depth + 1);
      if (pastesLeft && argumentAt(at - 2)?.length !== 0) {
        tokens = [...tokenize((result.pop()?.text ?? '') + (tokens[0]?.text ?? '')), ...tokens.slice(1)];
      }
      if (quoted) at++;
      for (const token of tokens) {
        // A long token counts as several, since pasting can double the length as well as the number.
        this.#spend(1 + (token.text.length >> 3));
        result.push(token);
      }
    }
    return result;
  }

  #spend(tokens: number): void {
    this.#tokensProduced += tokens;
    if (this.#tokensProduced > MAX_TOKENS) throw new BoardError(`macros expand to more than ${MAX_TOKENS} tokens`);
  }
}

/** Takes a call's arguments off the end of `pending`; undefined when the name is not followed by a call. */
function popArguments(name: string, { parameters = [], variadic }: Macro, pending: Token[]): Token[][] | undefined {
  const opening = pending.findLastIndex((token) => token.text !== ' ');
  if (pending[opening]?.text !== '(') return undefined;
  pending.length = opening;
  const values: Token[][] = [[]];
  for (let depth = 0; ; ) {
    const token = pending.pop();
    if (!token) throw new BoardError(`the arguments of ${name} have no closing parenthesis`);
    if (token.text === ')' && depth === 0) break;
    if (token.text === '(') depth++;
    if (token.text === ')') depth--;
    if (token.text === ',' && depth === 0 && !(variadic && values.length === parameters.length)) values.push([]);
    else values.at(-1)?.push(token);
  }
  if (variadic && values.length === parameters.length - 1) values.push([]);
  const trimmed = values.map(trim);
  const given = parameters.length === 0 && trimmed[0]?.length === 0 ? values.length - 1 : values.length;
  if (given !== parameters.length) throw new BoardError(`${name} takes ${parameters.length} arguments, not ${given}`);
  return trimmed;
}
