import { isUtf8 } from 'node:buffer';
import { type ByteString, decodeUtf8, toBytes } from '../../../../lib/bytes.ts';
import { BoardError } from '../../../../lib/errors.ts';

/** Eight and three bytes, padded with spaces, as a directory stores them. */
export type ShortName = ByteString;

const BASE_LENGTH = 8;
const EXTENSION_LENGTH = 3;
export const SHORT_NAME_LENGTH = BASE_LENGTH + EXTENSION_LENGTH;

export const DOT: ShortName = '.'.padEnd(SHORT_NAME_LENGTH);
export const DOT_DOT: ShortName = '..'.padEnd(SHORT_NAME_LENGTH);

const LONGEST_NAME = 255;
const LOWER_CASE = { base: 0x08, extension: 0x10 };
const CODE_PAGE_437 =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐' +
  '└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0';

/** Bytes that are not UTF-8 stand for the characters with their values. */
export function toUnicode(name: ByteString): string {
  return isUtf8(toBytes(name)) ? decodeUtf8(name) : name;
}

/** The name that a new entry gets: FAT drops leading spaces, and trailing spaces and dots. */
export function normalizeName(typed: ByteString): string {
  const start = Math.max(0, typed.search(/[^ ]/));
  const end = typed.search(/[^ .][ .]*$/) + 1;
  const name = toUnicode(typed.slice(start, end));
  if (name === '' || /[\0-\x1f"*:<>?|]/.test(name)) throw new BoardError(`FAT: illegal filename (${typed})`);
  if (name.length > LONGEST_NAME) {
    throw new BoardError(`a FAT name can have at most ${LONGEST_NAME} characters`, 'ENAMETOOLONG');
  }
  return name;
}

/** `caseBits` is where Windows NT and mtools note that a part is in lower case. */
export function showShortName(stored: ShortName, caseBits = 0): string {
  // A first byte of 0xe5 would mark the entry as deleted, and is stored as 5.
  const text = stored
    .replace(/^\x05/, '\xe5')
    .replace(/[\x80-\xff]/g, (byte) => CODE_PAGE_437.charAt(byte.charCodeAt(0) - 0x80));
  const part = (padded: string, bit: number): string => (caseBits & bit ? padded.toLowerCase() : padded).trimEnd();
  const base = part(text.slice(0, BASE_LENGTH), LOWER_CASE.base);
  const extension = part(text.slice(BASE_LENGTH), LOWER_CASE.extension);
  return extension ? `${base}.${extension}` : base;
}

/** Ties a long name to the short entry that follows it. */
export function shortNameChecksum(stored: ShortName): number {
  let sum = 0;
  for (let at = 0; at < stored.length; at++) {
    const rotated = ((sum & 1) << 7) + (sum >> 1);
    sum = (rotated + stored.charCodeAt(at)) & 0xff;
  }
  return sum;
}

/** Gives out the short names of one directory. */
export class ShortNames {
  /** Where the search for a numeric tail resumes, which keeps a run of similar names linear. */
  readonly #nextTail = new Map<string, number>();

  constructor(readonly isTaken: (name: string) => boolean) {}

  choose(name: string): ShortName {
    const [first = '', ...others] = name.replace(/^[ .]+/, '').split('.');
    const base = toShortCharacters(first).slice(0, BASE_LENGTH);
    const extension = toShortCharacters(others.at(-1) ?? '').slice(0, EXTENSION_LENGTH);
    const stored = (start: string): ShortName => start.padEnd(BASE_LENGTH) + extension.padEnd(EXTENSION_LENGTH);
    // As in U-Boot, a name without an extension never counts as fitting, and gets a tail.
    if (`${base}.${extension}`.toLowerCase() === name.toLowerCase()) return stored(base);

    // Names that differ only where the shortest tail goes compete for the same short names.
    const family = stored(base.slice(0, BASE_LENGTH - '~1'.length));
    for (let tail = this.#nextTail.get(family) ?? 1; ; tail++) {
      const suffix = `~${tail}`;
      const candidate = stored(base.slice(0, BASE_LENGTH - suffix.length) + suffix);
      this.#nextTail.set(family, tail);
      if (!this.isTaken(showShortName(candidate))) return candidate;
    }
  }

  /** To be called when a name becomes free. */
  restart(): void {
    this.#nextTail.clear();
  }
}

function toShortCharacters(text: string): string {
  return text
    .replaceAll(' ', '')
    .replace(/[^\w!#$%&'()@^`{}~-]/gu, '_')
    .toUpperCase();
}
