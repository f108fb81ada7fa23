export const EQUALS = 0x3d;
const TAB = 0x09;
const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
const SPACE = 0x20;
const DELETE = 0x7f;
/** What blank flash reads as. */
const ERASED = 0xff;

/** NUL-separated text that runs up to an empty entry, as the variables of an environment do. */
export interface VariableText {
  /** Just after the NUL of the last entry; if the text is not `complete`, where it stops being text. */
  readonly end: number;
  readonly complete: boolean;
  /** How many entries have a value. */
  readonly variables: number;
}

/** What the first name is made of. Later names may be anything but binary, since the first gives the place away. */
export function isNameByte(byte = 0): boolean {
  return byte > SPACE && byte < DELETE && byte !== EQUALS;
}

function isControl(byte: number): boolean {
  return byte < SPACE && byte !== TAB && byte !== LINE_FEED && byte !== CARRIAGE_RETURN;
}

/** Whether a byte from `from` up to `to` is neither ASCII text nor NUL. */
export function hasBinary(bytes: Buffer, from: number, to: number): boolean {
  for (let at = from; at < to; at++) {
    const byte = bytes[at] ?? 0;
    if (byte >= DELETE || (byte !== 0 && isControl(byte))) return true;
  }
  return false;
}

/** For a few bytes, where a view and a native comparison would cost more than the loop. */
export function isAllZero(bytes: Buffer, from: number, to: number): boolean {
  for (let at = from; at < to; at++) {
    if (bytes[at] !== 0) return false;
  }
  return true;
}

const endsLaterName = (byte = 0): boolean => byte === EQUALS || byte === ERASED || isControl(byte);

/** Follows the entries from the `=` of the first. A value may hold any byte but NUL. */
export function followText(bytes: Buffer, equals: number): VariableText {
  let variables = 0;
  let nameEnd = equals;
  for (;;) {
    if (bytes[nameEnd] === EQUALS) variables++;
    const nul = bytes.indexOf(0, nameEnd);
    if (nul < 0) return { end: bytes.length, complete: false, variables };
    const end = nul + 1;
    if (!bytes[end]) return { end, complete: true, variables };
    nameEnd = end;
    while (!endsLaterName(bytes[nameEnd])) nameEnd++;
    if (bytes[nameEnd] !== EQUALS && bytes[nameEnd] !== 0) return { end, complete: false, variables };
  }
}

const TIDY = /^[\w.#-]+=[\t\n\r -~\x80-\xf4]+$/;
const SAMPLE_BYTES = 1024;

/** Of the first entries from `start`, how many are as people write variables; 0 unless most are. */
export function countTidyVariables(bytes: Buffer, start: number, end: number): number {
  const entries = bytes.toString('latin1', start, Math.min(end - 1, start + SAMPLE_BYTES)).split('\0');
  const tidy = entries.filter((entry) => TIDY.test(entry)).length;
  return tidy > entries.length / 2 ? tidy : 0;
}

const STRIDE = 4096;

/** Where the padding ends that follows text which ends at `end`: one more NUL, then any one byte, repeated. */
export function paddingEnd(bytes: Buffer, end: number): number {
  let at = Math.min(end + 1, bytes.length);
  const filler = bytes[at];
  const firstStrideEnd = Math.min(at + STRIDE, bytes.length);
  for (; at < firstStrideEnd; at++) {
    if (bytes[at] !== filler) return at;
  }
  // Long padding is compared natively, each stride with the one before it.
  while (at + STRIDE <= bytes.length && bytes.compare(bytes, at - STRIDE, at, at, at + STRIDE) === 0) at += STRIDE;
  while (at < bytes.length && bytes[at] === filler) at++;
  return at;
}
