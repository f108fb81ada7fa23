import { type ByteString, toByteString, toBytes, toHex } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { scanNumber } from '../../../lib/parse-number.ts';

/** The strings of a value that is a list of them, none empty, in printable Latin-1. */
export function asStrings(value: Uint8Array): ByteString[] | undefined {
  const text = toByteString(value);
  if (!text.endsWith('\0') || /[\x01-\x1f\x7f-\x9f]/.test(text)) return undefined;
  const strings = text.slice(0, -1).split('\0');
  return strings.includes('') ? undefined : strings;
}

/** A blob has no types, so the form is a guess: strings, else cells, else bytes. */
export function formatValue(value: Uint8Array): ByteString {
  const strings = asStrings(value);
  if (strings) return `"${strings.join('", "')}"`;
  if (value.length % 4) return `[${toHex(value, ' ')}]`;
  return `<${toHex(value).replace(/.{8}/g, '0x$& ').trimEnd()}>`;
}

/** The words after `fdt set <path> <property>`: `<cells>`, `[bytes]`, or a string for each word. */
export function parseValue(words: readonly ByteString[]): Uint8Array {
  const [first = '', ...others] = words;
  if (first.startsWith('<')) return parseCells([first.slice(1), ...others]);
  if (first.startsWith('[')) return parseBytes([first.slice(1), ...others]);
  return toBytes(words.map((word) => `${word}\0`).join(''));
}

function parseCells(words: ByteString[]): Uint8Array {
  const cells: number[] = [];
  for (let text of words) {
    while (text) {
      if (text.startsWith('>')) return Buffer.from(Uint32Array.from(cells).buffer).swap32();
      const { value, rest } = scanNumber(text, 0);
      if (rest === text) throw new BoardError(`Sorry, I could not convert "${text}"`);
      cells.push(Number(BigInt.asUintN(32, value)));
      text = rest.replace(/^ +/, '');
    }
  }
  throw new BoardError("The cells have no closing '>'");
}

function parseBytes(words: ByteString[]): Uint8Array {
  const bytes: number[] = [];
  for (let text of words.flatMap((word) => word.split(' '))) {
    while (text) {
      if (text.startsWith(']')) return Uint8Array.from(bytes);
      const { value, rest } = scanNumber(text, 16);
      if (rest === text) throw new BoardError(`Unexpected character '${text[0]}'`);
      bytes.push(Number(value & 0xffn));
      text = rest;
    }
  }
  throw new BoardError("The bytes have no closing ']'");
}
