export const EQUALS = 0x3d;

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
  return byte > 0x20 && byte < 0x7f && byte !== EQUALS;
}

const isControl = (byte: number): boolean => byte < 0x20 && byte !== 0x09 && byte !== 0x0a && byte !== 0x0d;

export function isTextByte(byte = 0): boolean {
  return byte < 0x7f && !isControl(byte);
}

/** Follows the entries from the `=` of the first. */
export function followText(bytes: Buffer, equals: number): VariableText {
  let variables = 0;
  for (let at = equals; ; ) {
    if (bytes[at] === EQUALS) variables++;
    const end = bytes.indexOf(0, at) + 1;
    if (end === 0) return { end: bytes.length, complete: false, variables };
    if (!bytes[end]) return { end, complete: true, variables };
    at = end;
    while (bytes[at] !== EQUALS && bytes[at] !== 0xff && !isControl(bytes[at] ?? 0)) at++;
    if (bytes[at] !== EQUALS && bytes[at] !== 0) return { end, complete: false, variables };
  }
}

const TIDY = /^[\w.#-]+=[\t\n\r -~\x80-\xf4]+$/;
const SAMPLE_BYTES = 1024;

/** Of the first entries from `start`, how many are as people write variables; 0 unless most are. */
export function tidyVariables(bytes: Buffer, start: number, end: number): number {
  const entries = bytes.toString('latin1', start, Math.min(end - 1, start + SAMPLE_BYTES)).split('\0');
  const tidy = entries.filter((entry) => TIDY.test(entry)).length;
  return tidy > entries.length / 2 ? tidy : 0;
}

const STRIDE = 4096;

/** Where the padding ends that follows text which ends at `end`: one more NUL, then any one byte, repeated. */
export function paddingEnd(bytes: Buffer, end: number): number {
  let at = Math.min(end + 1, bytes.length);
  const filler = bytes[at];
  for (const first = Math.min(at + STRIDE, bytes.length); at < first; at++) if (bytes[at] !== filler) return at;
  // Long padding is compared natively, each stride with the one before it.
  while (at + STRIDE <= bytes.length && bytes.compare(bytes, at - STRIDE, at, at, at + STRIDE) === 0) at += STRIDE;
  while (at < bytes.length && bytes[at] === filler) at++;
  return at;
}
