import { type ByteString, decodeUtf8 } from '../../lib/bytes.ts';
import type { Console } from '../console/console.ts';

export type KeyName =
  | 'up'
  | 'down'
  | 'left'
  | 'right'
  | 'home'
  | 'end'
  | 'page-up'
  | 'page-down'
  | 'enter'
  | 'escape'
  | 'tab'
  | 'back-tab'
  | 'backspace'
  | 'delete'
  | 'clear'
  | 'interrupt'
  | 'quit'
  | 'f2'
  | 'f3'
  | 'f10'
  | 'unknown';

/** Columns and rows count from 0. */
export interface Pointer {
  readonly name: 'click' | 'wheel-up' | 'wheel-down';
  readonly x: number;
  readonly y: number;
}

export type Key = { readonly name: KeyName } | { readonly name: 'character'; readonly text: string } | Pointer;

/** How long the rest of a sequence may take before Esc counts as a key of its own. */
export const ESCAPE_TIMEOUT_MICROS = 50_000;

export const ESC = '\x1b';

/** What xterm, the VT100, rxvt and the Linux console send. */
const SEQUENCES: Readonly<Partial<Record<KeyName, readonly ByteString[]>>> = {
  up: ['\x1b[A', '\x1bOA', '\x10'],
  down: ['\x1b[B', '\x1bOB', '\x0e'],
  right: ['\x1b[C', '\x1bOC', '\x06'],
  left: ['\x1b[D', '\x1bOD', '\x02'],
  home: ['\x1b[H', '\x1bOH', '\x1b[1~', '\x1b[7~', '\x01'],
  end: ['\x1b[F', '\x1bOF', '\x1b[4~', '\x1b[8~', '\x05'],
  'page-up': ['\x1b[5~'],
  'page-down': ['\x1b[6~'],
  enter: ['\r', '\n', '\x1bOM'],
  escape: [ESC],
  tab: ['\t'],
  'back-tab': ['\x1b[Z'],
  backspace: ['\x7f', '\b'],
  delete: ['\x1b[3~', '\x04'],
  clear: ['\x15'],
  interrupt: ['\x03'],
  quit: ['\x11'],
  f2: ['\x1bOQ', '\x1b[12~', '\x1b[[B'],
  f3: ['\x1bOR', '\x1b[13~', '\x1b[[C'],
  // And Ctrl-S, for the terminals and desktops that keep F10 to themselves.
  f10: ['\x1b[21~', '\x1bOx', '\x13'],
};

/** The beginnings of a key, each with the bytes that may follow it. */
const UNFINISHED: readonly (readonly [start: RegExp, next: RegExp])[] = [
  [/^\x1b$/, /[[O]/],
  [/^\x1b(O|\[\[|\[[0-?]{0,32})$/, /[0-~]/],
  [/^\x1b\[M.{0,2}$/s, /./s],
  [/^([\xc2-\xf4]|[\xe0-\xf4][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{2})$/, /[\x80-\xbf]/],
];

/** Which bytes would continue this key, or undefined if it is whole. */
export function continuation(sequence: ByteString): RegExp | undefined {
  return UNFINISHED.find(([start]) => start.test(sequence))?.[1];
}

export function decodeKey(sequence: ByteString): Key {
  const named = Object.entries(SEQUENCES).find(([, sequences]) => sequences.includes(sequence));
  if (named) return { name: named[0] as KeyName };
  const pointer = decodePointer(sequence);
  if (pointer) return pointer;
  const text = decodeUtf8(sequence);
  const isPrintable = /^[^\p{Cc}\ufffd]$/u.test(text);
  return isPrintable ? { name: 'character', text } : { name: 'unknown' };
}

const BUTTONS: Readonly<Record<number, Pointer['name']>> = { 0: 'click', 64: 'wheel-up', 65: 'wheel-down' };

/** A mouse report, in the SGR form or the older one that adds 32 to each of three bytes. */
function decodePointer(sequence: ByteString): Pointer | undefined {
  const old = /^\x1b\[M(.{3})$/s.exec(sequence)?.[1];
  const numbers = old
    ? Array.from(old, (byte) => byte.charCodeAt(0) - 32)
    : /^\x1b\[<(\d+);(\d+);(\d+)M$/.exec(sequence)?.slice(1).map(Number);
  const [button = -1, column = 0, row = 0] = numbers ?? [];
  const name = BUTTONS[button];
  return name && { name, x: column - 1, y: row - 1 };
}

/** The next key. It takes no byte beyond it, so the commands that follow in a pipe still reach the shell. */
export async function readKey(console: Console): Promise<Key> {
  const { input } = console.port;
  let sequence = String.fromCharCode(await console.readByte());
  if (sequence === '\r' && input.peek() === '\n'.charCodeAt(0)) input.take();
  for (let next = continuation(sequence); next; next = continuation(sequence)) {
    if (!(await console.waitForInput(input.open ? ESCAPE_TIMEOUT_MICROS : 0))) break;
    if (!next.test(String.fromCharCode(input.peek() ?? 0))) break;
    sequence += String.fromCharCode(await console.readByte());
  }
  return decodeKey(sequence);
}
