import { expect, test } from 'vitest';
import { crc32c } from '../../lib/crc32c.ts';

test('gives the standard check value, however the input is split', () => {
  const digits = Buffer.from('123456789');
  for (let split = 0; split <= digits.length; split++) {
    expect(crc32c(digits.subarray(split), crc32c(digits.subarray(0, split)))).toBe(0xe3069283);
  }
});
