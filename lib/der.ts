import { BoardError } from './errors.ts';

/** One ASN.1 element in the distinguished encoding. */
export interface DerElement {
  readonly tag: number;
  readonly contents: Uint8Array;
  /** With its tag and length. */
  readonly encoded: Uint8Array;
}

/** The elements that lie one after another in `bytes`, such as the contents of a SEQUENCE. */
export function readDer(bytes: Uint8Array): DerElement[] {
  const elements: DerElement[] = [];
  for (let rest = bytes; rest.length > 0; ) {
    const [tag = 0, first = 0x80] = rest;
    const start = 2 + (first < 0x80 ? 0 : first - 0x80);
    const length = first < 0x80 ? first : rest.subarray(2, start).reduce((high, byte) => high * 256 + byte, 0);
    if (first === 0x80 || start + length > rest.length) throw new BoardError('damaged ASN.1 data', 'EBADMSG');
    elements.push({ tag, contents: rest.subarray(start, start + length), encoded: rest.subarray(0, start + length) });
    rest = rest.subarray(start + length);
  }
  return elements;
}
