/** A radix of 0 lets the text decide: `0x` is hexadecimal, another leading `0` octal, the rest decimal. */
export type Radix = 0 | 10 | 16;

export interface ScannedNumber {
  /** Wrapped to 64 bits; 0 when there are no digits. */
  readonly value: bigint;
  /** The text after the last digit. */
  readonly rest: string;
}

const BIGINT_PREFIX = { 8: '0o', 10: '', 16: '0x' };

/** 16 or more for what is no digit. */
function digitValue(code: number): number {
  if (code >= 0x30 && code <= 0x39) return code - 0x30;
  const lowerCase = code | 0x20;
  return lowerCase >= 0x61 ? lowerCase - 0x61 + 10 : 16;
}

/** Reads a number as U-Boot's commands do: `0x` always means hexadecimal, and the first other character ends it. */
export function scanNumber(text: string, radix: Radix): ScannedNumber {
  const start = text.length > 1 && text[0] === '0' && (text[1] === 'x' || text[1] === 'X') ? 2 : 0;
  const impliedBase = text[0] === '0' ? 8 : 10;
  const base = start ? 16 : radix || impliedBase;
  let end = start;
  let sum = 0;
  for (; end < text.length && digitValue(text.charCodeAt(end)) < base; end++) {
    sum = sum * base + digitValue(text.charCodeAt(end));
  }
  const value =
    sum <= Number.MAX_SAFE_INTEGER
      ? BigInt(sum)
      : BigInt.asUintN(64, BigInt(BIGINT_PREFIX[base] + text.slice(start, end)));
  return { value, rest: text.slice(end) };
}

/** Never fails: `10zz` is 0x10 and `zz` is 0, as on a board. */
export function parseHex(text: string): number {
  return Number(scanNumber(text, 16).value);
}

/** Never fails; see `parseHex`. */
export function parseDecimal(text: string): number {
  return Number(scanNumber(text, 10).value);
}

/** Decimal, with a minus sign if it has one. */
export function parseSigned(text: string): number {
  return text.startsWith('-') ? -parseDecimal(text.slice(1)) : parseDecimal(text);
}

/** For arguments that U-Boot checks: undefined unless all of the text is a number. */
export function parseStrict(text: string, radix: Radix): number | undefined {
  const { value, rest } = scanNumber(text, radix);
  return text !== '' && rest === '' ? Number(value) : undefined;
}
