import { expect, test } from 'vitest';
import * as record from '../../lib/record.ts';

const { newRecord, raw, readRecord, text, u16be, u16le, u32le, writeRecord } = record;

const COUNTING = Uint8Array.of(0, 1, 2, 3, 4, 5, 6, 7, 8, 9);

test.each([
  ['u8', record.u8, 0x01],
  ['u16le', record.u16le, 0x0201],
  ['u24le', record.u24le, 0x030201],
  ['u32le', record.u32le, 0x04030201],
  ['i32le', record.i32le, 0x04030201],
  ['u16be', record.u16be, 0x0102],
  ['u24be', record.u24be, 0x010203],
  ['u32be', record.u32be, 0x01020304],
  ['big64le', record.big64le, 0x0807060504030201n],
  ['big64be', record.big64be, 0x0102030405060708n],
])('%s reads its bytes in its order, and writes no others', (_name, fieldAt, value) => {
  const field = fieldAt(1);
  expect(field.read(COUNTING)).toBe(value);
  const written = new Uint8Array(COUNTING.length);
  field.write(written, value);
  expect(written).toEqual(COUNTING.map((byte) => (byte <= field.size ? byte : 0)));
});

test('high bits, signs and 64-bit numbers', () => {
  const ones = Buffer.alloc(4, 0xff);
  expect([u32le(0).read(ones), record.u32be(0).read(ones)]).toEqual([0xffffffff, 0xffffffff]);
  expect(record.i32le(0).read(Buffer.from('feffffff', 'hex'))).toBe(-2);
  const bytes = newRecord({ little: record.u64le(0), big: record.u64be(8) }, 16, { little: 2 ** 40, big: 2 ** 40 });
  expect(bytes.toString('hex')).toBe('0000000000010000' + '0000010000000000');
  expect([record.u64le(0).read(bytes), record.u64be(8).read(bytes)]).toEqual([2 ** 40, 2 ** 40]);
});

const HEADER = { kind: u16le(0), port: u16be(2), name: text(4, 4), id: raw(8, 2) };

test('a record is made, read and changed by the names of its fields', () => {
  const bytes = newRecord(HEADER, 10, { kind: 1, name: 'too long', id: Uint8Array.of(7, 8) });
  expect(readRecord(HEADER, bytes)).toEqual({ kind: 1, port: 0, name: 'too ', id: Buffer.of(7, 8) });
  writeRecord(HEADER, bytes, { port: 69, name: 'a', kind: undefined });
  expect(bytes.toString('hex')).toBe('01000045610000000708');
  expect(HEADER.name.read(bytes)).toBe('a');
});

test('a record may begin anywhere in its bytes', () => {
  const bytes = Buffer.alloc(13);
  writeRecord(HEADER, bytes, { kind: 2, name: 'ab', id: Uint8Array.of(9) }, 3);
  expect(bytes.toString('hex')).toBe('00000002000000616200000900');
  expect(readRecord(HEADER, bytes, 3)).toEqual({ kind: 2, port: 0, name: 'ab', id: Buffer.of(9, 0) });
});

test.each([record.u8(10), u16le(9), u16be(9), u32le(8), record.u32be(7), record.u24le(8), raw(8, 4), text(8, 4)])(
  'a field past the end is never read as zeros',
  (field) => {
    expect(() => field.read(COUNTING)).toThrow(RangeError);
  },
);
