import { expect, test } from 'vitest';
import { Random } from '../../../../lib/random.ts';
import * as record from '../../../../lib/record.ts';
import { split } from '../../../../src/storage/fs/ext4/split-field.ts';
import * as quick from '../../../../src/storage/fs/quick-fields.ts';

test.each([
  ['u8', quick.u8(3), record.u8(3)],
  ['u16le', quick.u16le(3), record.u16le(3)],
  ['u32le', quick.u32le(3), record.u32le(3)],
])('a quick %s reads what the plain one reads, and not past the end', (_, field, plain) => {
  const bytes = new Random(1).bytes(256);
  const lastStart = bytes.length - field.offset - field.size;
  for (let start = 0; start <= lastStart; start++) {
    expect(field.read(bytes, start)).toBe(plain.read(bytes, start));
  }
  expect(() => field.read(bytes, lastStart + 1)).toThrow(RangeError);
});

test('a split field keeps its high bits apart, and its low half alone drops them', () => {
  const field = split(quick.u32le(4), quick.u16le(0));
  const bytes = Buffer.alloc(9);
  field.write(bytes, 0xa1b2_c3d4_e5f6, 1);
  expect(bytes.toString('hex')).toBe('00b2a10000f6e5d4c3');
  expect(field.read(bytes, 1)).toBe(0xa1b2_c3d4_e5f6);
  expect(field.low.read(bytes, 1)).toBe(0xc3d4_e5f6);
  field.low.write(bytes, 0x1_0000_0007, 1);
  expect(field.read(bytes, 1)).toBe(0xa1b2_0000_0007);
});
