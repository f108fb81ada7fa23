/** A radix of 0 lets the text decide: `0x` is hexadecimal, another leading `0` octal, the rest decimal. */
export type Radix = 0 | 10 | 16;

export interface ScannedNumber {
  /** Wrapped to 64 bits; 0 when there are no digits. */
  readonly value: bigint;
  /** The text after the last digit. */
  readonly rest: string;
}

const DIGITS = { 8: /^[0-7]*/, 10: /^[0-9]*/, 16: /^[0-9a-f]*/i };
const BIGINT_PREFIX = { 8: '0o0', 10: '0', 16: '0x0' };

/** Reads a number as U-Boot's commands do: `0x` always means hexadecimal, and the first other character ends it. */
export function scanNumber(text: string, radix: Radix): ScannedNumber {
  const prefixed = text[0] === '0' && (text[1] === 'x' || text[1] === 'X');
  const base = prefixed ? 16 : radix || (text[0] === '0' ? 8 : 10);
  const body = prefixed ? text.slice(2) : text;
  const digits = DIGITS[base].exec(body)?.[0] ?? '';
  return { value: BigInt.asUintN(64, BigInt(BIGINT_PREFIX[base] + digits)), rest: body.slice(digits.length) };
}

/** Never fails: `10zz` is 0x10 and `zz` is 0, as on a board. */
export function parseHex(text: string): number {
  return Number(scanNumber(text, 16).value);
}

/** Never fails; see `parseHex`. */
export function parseDecimal(text: string): number {
  return Number(scanNumber(text, 10).value);
}

/** For arguments that U-Boot checks: undefined unless all of the text is a number. */
export function parseStrict(text: string, radix: Radix): number | undefined {
  const { value, rest } = scanNumber(text, radix);
  return text !== '' && rest === '' ? Number(value) : undefined;
}
