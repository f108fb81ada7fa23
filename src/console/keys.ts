import type { ByteString } from '../../lib/bytes.ts';

const ESCAPE = '\x1b';

/** The control key of a letter. */
export function control(letter: string): ByteString {
  return String.fromCharCode(letter.charCodeAt(0) & 0x1f);
}

export const WORD_LEFT = '\x1b[1;5D';
export const WORD_RIGHT = '\x1b[1;5C';

/** The arrows, Home and End, by the last character of their sequences, as the Emacs keys that do the same. */
const LETTER_KEYS = Object.entries({ A: 'p', B: 'n', C: 'f', D: 'b', H: 'a', F: 'e' });
/** The same for Home, Delete and End on terminals that send a number. */
const NUMBERED_KEYS = Object.entries({ 1: 'a', 3: 'd', 4: 'e', 7: 'a', 8: 'e' });

/** The key that each escape sequence stands for. */
const SEQUENCES: ReadonlyMap<ByteString, ByteString> = new Map([
  ...LETTER_KEYS.map(([last, emacs]) => [`${ESCAPE}[${last}`, control(emacs)] as const),
  ...LETTER_KEYS.map(([last, emacs]) => [`${ESCAPE}O${last}`, control(emacs)] as const),
  ...NUMBERED_KEYS.map(([number, emacs]) => [`${ESCAPE}[${number}~`, control(emacs)] as const),
  // The brackets around pasted text.
  ['\x1b[200~', ''],
  ['\x1b[201~', ''],
  [WORD_LEFT, WORD_LEFT],
  [WORD_RIGHT, WORD_RIGHT],
]);

const UNFINISHED_UTF8 = /^(?:[\xc2-\xdf]|[\xe0-\xef][\x80-\xbf]?|[\xf0-\xf4][\x80-\xbf]{0,2})$/;

/** Gathers bytes into keys: a character, a control key, `WORD_LEFT` or `WORD_RIGHT`. */
export class KeyDecoder {
  #held: ByteString = '';

  /** The keys that this byte completes. Bytes that turn out to be no known sequence are keys of their own. */
  push(byte: number): ByteString[] {
    const char = String.fromCharCode(byte);
    const held = this.#held;
    if (held === '' && byte < 0x80 && char !== ESCAPE) return [char];
    const text = held + char;
    this.#held = '';
    const key = SEQUENCES.get(text);
    if (key !== undefined) return key === '' ? [] : [key];
    if (UNFINISHED_UTF8.test(text) || [...SEQUENCES.keys()].some((sequence) => sequence.startsWith(text))) {
      this.#held = text;
      return [];
    }
    const endsUtf8 = held[0] !== ESCAPE && byte >= 0x80 && byte < 0xc0;
    if (held === '' || endsUtf8) return [text];
    return [...held, ...this.push(byte)];
  }
}
