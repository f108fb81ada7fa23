import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError, SilentFailure } from '../../../lib/errors.ts';
import { parseSigned } from '../../../lib/parse-number.ts';
import { parseValue } from '../memory/access.ts';

/** U-Boot's buffer, less the NUL. */
const MAX_LENGTH = 127;

/** `%%`, a conversion with its flags, width, precision and type, or plain text. */
const PIECE = /%%|%([-+ #]?0?(?!\*)|[-+ #]?)(\*|\d*)(?:\.(\*|\d*))?[hlLz]*(.?)|[^%]+/g;
const ESCAPE = /\\([0-3][0-7]{0,2}|[4-7][0-7]?|[abcefnrtv\\])/g;
const ESCAPES: Readonly<Record<string, string>> = {
  a: '\x07',
  b: '\b',
  c: '\0',
  e: '\x1b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
  '\\': '\\',
};
const RADIXES: Readonly<Record<string, number>> = { d: 10, i: 10, u: 10, o: 8, x: 16, X: 16 };
const RADIX_PREFIXES: Readonly<Record<number, string>> = { 8: '0', 16: '0x' };

interface Field {
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
}

/** `setexpr fmt`: printf with hexadecimal arguments. */
export function format(template: ByteString, values: readonly ByteString[]): ByteString {
  const unused = [...values];
  // Any size past the buffer overflows it, so none needs to be larger.
  const size = (given: string): number => {
    const wanted = parseSigned(given === '*' ? (unused.shift() ?? '') : given);
    return Math.sign(wanted) * Math.min(Math.abs(wanted), MAX_LENGTH + 1);
  };
  let result = '';
  for (const match of template.matchAll(PIECE)) {
    const [piece, flags, widthText = '', precisionText, type = ''] = match;
    if (piece === '%b') {
      result += unescaped(unused.shift() ?? '');
    } else if (flags === undefined) {
      result += piece === '%%' ? '%' : unescaped(piece);
    } else {
      const width = size(widthText);
      const precision = precisionText === undefined ? undefined : Math.max(0, size(precisionText));
      const field = { flags: width < 0 ? `-${flags}` : flags, width: Math.abs(width), precision };
      const text = convert(type, unused.shift() ?? '', field);
      if (text === undefined) throw new BoardError(`\`${template.slice(match.index)}': invalid format`);
      result += field.flags.includes('-') ? text.padEnd(field.width) : text.padStart(field.width);
    }
    if (result.includes('\0') || result.length > MAX_LENGTH) break;
  }
  const [value = ''] = result.split('\0');
  if (value.length > MAX_LENGTH) throw new SilentFailure(`the result is longer than ${MAX_LENGTH} bytes`, 'E2BIG');
  return value;
}

/** `\c` ends the output, as a NUL does. */
function unescaped(text: ByteString): ByteString {
  return text.replace(ESCAPE, (_, code: string) => ESCAPES[code] ?? String.fromCharCode(Number.parseInt(code, 8)));
}

/** Undefined if there is no such type. */
function convert(type: string, value: ByteString, field: Field): ByteString | undefined {
  if (type === 'c') return value[0] ?? '\0';
  if (type === 's') return value.slice(0, field.precision);
  const radix = RADIXES[type];
  return radix === undefined ? undefined : number(type, radix, value.trimStart(), field);
}

function number(type: string, radix: number, text: ByteString, { flags, width, precision = 0 }: Field): ByteString {
  const signed = type === 'd' || type === 'i';
  const magnitude = parseValue(text.replace(/^[-+]/, ''));
  const given = text[0] === '-' ? -magnitude : magnitude;
  const value = signed ? BigInt.asIntN(64, given) : BigInt.asUintN(64, given);
  const sign = signed ? signOf(value, flags) : '';
  const prefix = sign + (flags.includes('#') ? (RADIX_PREFIXES[radix] ?? '') : '');
  const zeros = flags.includes('0') && !flags.includes('-') ? width - prefix.length : 0;
  const digits = (value < 0n ? -value : value).toString(radix).padStart(Math.max(precision, zeros), '0');
  return type === 'X' ? (prefix + digits).toUpperCase() : prefix + digits;
}

function signOf(value: bigint, flags: string): string {
  if (value < 0n) return '-';
  if (flags.includes('+')) return '+';
  return flags.includes(' ') ? ' ' : '';
}
