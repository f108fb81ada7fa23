// Linux's key codes, and what they type on a US keyboard.
import type { ByteString } from '../../lib/bytes.ts';

const SHIFT_KEYS: readonly number[] = [42, 54];
const CTRL_KEYS: readonly number[] = [29, 97];

/** By code. A NUL types nothing. */
const PLAIN = "\0\x1b1234567890-=\b\tqwertyuiop[]\r\0asdfghjkl;'`\0\\zxcvbnm,./\0\0\0 ";
const SHIFTED = '\0\x1b!@#$%^&*()_+\b\tQWERTYUIOP{}\r\0ASDFGHJKL:"~\0|ZXCVBNM<>?\0\0\0 ';
const CURSOR_KEYS = new Map([
  [103, '\x1b[A'],
  [108, '\x1b[B'],
  [106, '\x1b[C'],
  [105, '\x1b[D'],
]);

/** What pressing a key types, while the keys in `held` are down. */
export function textOf(code: number, held: readonly number[]): ByteString {
  const sequence = CURSOR_KEYS.get(code);
  if (sequence) return sequence;
  const isShifted = held.some((key) => SHIFT_KEYS.includes(key));
  const character = (isShifted ? SHIFTED : PLAIN).charAt(code).replace('\0', '');
  const isControl = held.some((key) => CTRL_KEYS.includes(key)) && /[a-z]/i.test(character);
  return isControl ? String.fromCharCode(character.charCodeAt(0) & 0x1f) : character;
}

/** The keys to hold, in order, to type a character or a cursor key's sequence. Undefined if none do. */
export function chordOf(text: string): number[] | undefined {
  const wanted = text === '\n' ? '\r' : text;
  const codes = [...Array.from(PLAIN, (_, code) => code), ...CURSOR_KEYS.keys()];
  const chords = [[], SHIFT_KEYS.slice(0, 1), CTRL_KEYS.slice(0, 1)].flatMap((held) =>
    codes.map((code) => [...held, code]),
  );
  return chords.find((chord) => textOf(chord.at(-1) ?? 0, chord) === wanted);
}
