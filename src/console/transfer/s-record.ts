import type { ByteString } from '../../../lib/bytes.ts';

export interface SRecord {
  /** `start` ends the file, and has the entry point. `other` is a header, a count, or a line with no record. */
  readonly kind: 'data' | 'start' | 'other';
  readonly address: number;
  readonly data: Uint8Array;
}

/** The kind and the bytes of address, by the digit after the `S`. Like U-Boot, it does not know S6. */
const TYPES: Readonly<Record<string, readonly [SRecord['kind'], number]>> = {
  0: ['other', 2],
  1: ['data', 2],
  2: ['data', 3],
  3: ['data', 4],
  5: ['other', 2],
  7: ['start', 4],
  8: ['start', 3],
  9: ['start', 2],
};

/** One line of Motorola's format; text before the `S` and after the checksum is ignored. Undefined if damaged. */
export function parseSRecord(line: ByteString): SRecord | undefined {
  const start = line.indexOf('S');
  if (start < 0) return { kind: 'other', address: 0, data: new Uint8Array() };
  const [kind, addressBytes = 0] = TYPES[line.charAt(start + 1)] ?? [];
  const bytes = Buffer.from(line.slice(start + 2), 'hex');
  const [count = 0] = bytes;
  if (!kind || count <= addressBytes || count >= bytes.length) return undefined;
  if ((bytes.subarray(0, count + 1).reduce((sum, byte) => sum + byte) & 0xff) !== 0xff) return undefined;
  return { kind, address: bytes.readUIntBE(1, addressBytes), data: bytes.subarray(1 + addressBytes, count) };
}
