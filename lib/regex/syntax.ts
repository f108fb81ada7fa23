import type { ByteString } from '../bytes.ts';
import { BoardError } from '../errors.ts';

const MAX_PATTERN_LENGTH = 1024;

/** For each byte, whether it belongs. */
export type ByteSet = Uint8Array;

export type Term =
  | { readonly kind: 'byte'; readonly set: ByteSet }
  | { readonly kind: 'start' | 'end' }
  | { readonly kind: 'group'; readonly number: number; readonly choices: Choices }
  | { readonly kind: 'repeat'; readonly term: Term; readonly count: '*' | '+' | '?'; readonly lazy: boolean };

/** The sequences between the `|`. */
export type Choices = readonly (readonly Term[])[];

const CONTROLS: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', '0': '\0' };
const CLASSES: Readonly<Record<string, RegExp>> = { d: /\d/, s: /[\t-\r ]/, S: /[^\t-\r ]/ };

export function parsePattern(pattern: ByteString): { choices: Choices; groups: number } {
  if (pattern.length > MAX_PATTERN_LENGTH) throw badPattern(`The pattern is longer than ${MAX_PATTERN_LENGTH} bytes`);
  const parser = new Parser(pattern);
  return { choices: parser.choices(false), groups: parser.groups };
}

class Parser {
  groups = 0;
  #position = 0;

  constructor(private readonly pattern: ByteString) {}

  choices(inGroup: boolean): Choices {
    let terms: Term[] = [];
    const choices = [terms];
    for (let char = this.#next(); char !== (inGroup ? ')' : ''); char = this.#next()) {
      if (char === '') throw badPattern('No closing bracket');
      if (char === ')') throw badPattern('Unbalanced brackets');
      if (char === '|') {
        terms = [];
        choices.push(terms);
      } else if (char === '*' || char === '+' || char === '?') {
        const term = terms.pop();
        if (!term || term.kind === 'repeat') throw badPattern(`Nothing to repeat before '${char}'`);
        terms.push({ kind: 'repeat', term, count: char, lazy: this.#skip('?') });
      } else {
        terms.push(this.#term(char));
      }
    }
    return choices;
  }

  #term(char: string): Term {
    if (char === '^') return { kind: 'start' };
    if (char === '$') return { kind: 'end' };
    if (char === '(') return { kind: 'group', number: ++this.groups, choices: this.choices(true) };
    if (char === '[') return { kind: 'byte', set: this.#set() };
    if (char === '.') return { kind: 'byte', set: new Uint8Array(256).fill(1) };
    const set = new Uint8Array(256);
    add(set, this.#member(char));
    return { kind: 'byte', set };
  }

  #set(): ByteSet {
    const set = new Uint8Array(256);
    const negated = this.#skip('^');
    for (let char = this.#next(); char !== ']'; char = this.#next()) {
      if (char === '') throw badPattern("No closing ']' bracket");
      const first = this.#member(char);
      const ranges = typeof first === 'number' && this.pattern[this.#position + 1] !== ']' && this.#skip('-');
      const last = ranges ? this.#member(this.#next()) : first;
      add(set, first);
      if (typeof first === 'number' && typeof last === 'number') set.fill(1, first, last + 1);
    }
    return negated ? set.map((member) => 1 - member) : set;
  }

  #member(char: string): number | RegExp {
    if (char !== '\\') return char.charCodeAt(0);
    const escaped = this.#next();
    return CLASSES[escaped] ?? (CONTROLS[escaped] ?? escaped).charCodeAt(0);
  }

  #next(): string {
    return this.pattern[this.#position++] ?? '';
  }

  #skip(char: string): boolean {
    const found = this.pattern[this.#position] === char;
    if (found) this.#position++;
    return found;
  }
}

function add(set: ByteSet, member: number | RegExp): void {
  if (typeof member === 'number') {
    set[member] = 1;
    return;
  }
  for (let byte = 0; byte < set.length; byte++) {
    if (member.test(String.fromCharCode(byte))) set[byte] = 1;
  }
}

function badPattern(reason: string): BoardError {
  return new BoardError(`Error compiling regex: ${reason}`);
}
