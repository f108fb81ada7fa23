import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../../lib/random.ts';
import { applyTear, describeTear, tearsOf } from '../../../src/tools/power-cuts/tears.ts';

const filled = (length, value) => Buffer.alloc(length, value);

function tear(kind, before, after, seed = 1) {
  return tearsOf(kind, before, after, new Random(seed)).map((tear) => {
    const bytes = Buffer.from(before);
    applyTear(tear, bytes, after, new Random(seed));
    return { shape: tear.shape, bytes, words: describeTear(tear, before.length) };
  });
}

const shapes = (tears) => [...new Set(tears.map(({ shape }) => shape))];

test('a program is torn between bytes, inside one, and in bits all over', () => {
  const tears = tear('program', filled(256, 0xff), filled(256, 0));
  expect(shapes(tears)).toEqual(['range', 'mid-byte', 'some-bits']);
  const half = tears.find(({ words }) => words === 'the first 128 of 256 bytes done');
  expect(half.bytes).toEqual(Buffer.concat([filled(128, 0), filled(128, 0xff)]));
  for (const { bytes } of tears) expect(new Set(bytes).size).toBeGreaterThan(1);
});

test('an erase is torn from either end, weakly, and into noise', () => {
  const tears = tear('erase', filled(4096, 0x0f), filled(4096, 0xff));
  expect(shapes(tears)).toEqual(['range', 'some-bits', 'noise']);
  const ends = tears.filter(({ shape }) => shape === 'range').map(({ bytes }) => `${bytes[0]} ${bytes[4095]}`);
  expect(new Set(ends)).toEqual(new Set(['255 15', '15 255']));
  expect(tears.at(-1).bytes.some((byte) => (byte & 0x0f) !== 0x0f)).toBe(true);
});

test('a disk write is torn only between blocks', () => {
  const tears = tear('blocks', filled(4 * 512, 0), filled(4 * 512, 1));
  const blocks = ({ bytes }) => bytes.join('').replace(/(.)\1{511}/g, '$1');
  expect(tears.map(blocks)).toEqual(['1000', '1100', '1110', '0111', '0001', expect.stringMatching(/^[01]{4}$/)]);
  expect(tear('blocks', filled(512, 0), filled(512, 1))).toEqual([]);
});

test('an EEPROM write is torn after each byte, and a register not at all', () => {
  expect(tear('bytes', filled(3, 0), filled(3, 1)).map(({ bytes }) => bytes.join(''))).toEqual(['100', '110']);
  expect(tear('atomic', filled(3, 0), filled(3, 1))).toEqual([]);
});

test('tears are few, and but for noise leave each bit old or new', () => {
  const contents = fc.uint8Array({ minLength: 2048, maxLength: 2048 });
  const kinds = fc.constantFrom('program', 'erase', 'blocks', 'bytes');
  const property = fc.property(kinds, contents, contents, fc.nat(), (kind, before, after, seed) => {
    const tears = tear(kind, before, after, seed);
    expect(tears.length).toBeLessThan(20);
    for (const { bytes } of tears.filter(({ shape }) => shape !== 'noise')) {
      expect(bytes.findIndex((byte, at) => (byte ^ before[at]) & (byte ^ after[at]))).toBe(-1);
    }
  });
  fc.assert(property, { numRuns: 30 });
});
