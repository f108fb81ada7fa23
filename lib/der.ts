import { BoardError } from './errors.ts';

/** One ASN.1 element in the distinguished encoding. */
export interface DerElement {
  readonly tag: number;
  readonly contents: Uint8Array;
  /** With its tag and length. */
  readonly encoded: Uint8Array;
}

/** Added to the first byte of a length, it says how many bytes hold the length. Alone it is not valid in DER. */
const LONG_FORM = 0x80;

/** The elements that lie one after another in `bytes`, such as the contents of a SEQUENCE. */
export function readDer(bytes: Uint8Array): DerElement[] {
  const elements: DerElement[] = [];
  for (let rest = bytes; rest.length > 0; ) {
    const [tag = 0, first = LONG_FORM] = rest;
    const isLong = first >= LONG_FORM;
    const start = 2 + (isLong ? first - LONG_FORM : 0);
    const length = isLong ? rest.subarray(2, start).reduce((high, byte) => high * 256 + byte, 0) : first;
    if (first === LONG_FORM || start + length > rest.length) throw new BoardError('damaged ASN.1 data', 'EBADMSG');
    elements.push({ tag, contents: rest.subarray(start, start + length), encoded: rest.subarray(0, start + length) });
    rest = rest.subarray(start + length);
  }
  return elements;
}
