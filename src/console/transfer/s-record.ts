import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { type Field, u8, u16be, u24be, u32be } from '../../../lib/record.ts';

export interface SRecord {
  /** `start` ends the file, and has the entry point. `other` is a header, a count, or a line with no record. */
  readonly kind: 'data' | 'start' | 'other';
  readonly address: number;
  readonly data: Uint8Array;
}

/** The bytes that a line's hex digits stand for begin with a count of the rest: an address, data and a checksum. */
const COUNT = u8(0);

interface RecordType {
  readonly kind: SRecord['kind'];
  readonly address: Field<number>;
}

/** By the digit after the `S`. Like U-Boot, it does not know S6. */
const TYPES: Readonly<Record<string, RecordType>> = {
  0: { kind: 'other', address: u16be(1) },
  1: { kind: 'data', address: u16be(1) },
  2: { kind: 'data', address: u24be(1) },
  3: { kind: 'data', address: u32be(1) },
  5: { kind: 'other', address: u16be(1) },
  7: { kind: 'start', address: u32be(1) },
  8: { kind: 'start', address: u24be(1) },
  9: { kind: 'start', address: u16be(1) },
};

/** `S`, the type, and a count with as many bytes as it can tell of, in hex. */
export const MAX_LINE = 2 + 2 * 256;

/** One line of Motorola's format. Text before the `S` and after the checksum is ignored. */
export function parseSRecord(line: ByteString): SRecord {
  const damaged = (): BoardError => new BoardError(`damaged S-record: ${line}`);
  if (line.length > MAX_LINE) throw damaged();
  const start = line.indexOf('S');
  if (start < 0) return { kind: 'other', address: 0, data: new Uint8Array() };

  const type = TYPES[line.charAt(start + 1)];
  const bytes = Buffer.from(line.slice(start + 2), 'hex');
  if (!type || bytes.length === 0) throw damaged();
  const count = COUNT.read(bytes);
  const record = bytes.subarray(0, COUNT.size + count);
  if (count <= type.address.size || record.length < COUNT.size + count) throw damaged();
  const sum = record.reduce((total, byte) => total + byte);
  if ((sum & 0xff) !== 0xff) throw damaged();

  const data = record.subarray(COUNT.size + type.address.size, -1);
  return { kind: type.kind, address: type.address.read(record), data };
}
