import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { crc32 } from '../../../../lib/crc32.ts';
import { KiB, MiB } from '../../../../lib/numbers.ts';
import { scanCopies } from '../../../../src/env/scan/copies.ts';
import { diagnose } from '../../../../src/env/scan/diagnosis.ts';
import { StoredEnvironment } from '../../../../src/env/scan/stored.ts';
import { survey } from '../../../../src/env/scan/survey.ts';

const noise = (length) => createHash('shake128', { outputLength: length }).digest();

const sourceOf = (bytes) => ({
  size: bytes.length,
  read: (offset, into) => into.set(bytes.subarray(offset, offset + into.length)),
});

function find(bytes) {
  const scan = scanCopies(sourceOf(bytes));
  for (let step = scan.next(); ; step = scan.next()) if (step.done) return survey(sourceOf(bytes), step.value);
}

/** `padding` is a byte, or bytes to repeat. */
function copyOf(text, size, { flag = undefined, big = false, padding = 0 } = {}) {
  const start = flag === undefined ? 4 : 5;
  const copy = Buffer.alloc(size, padding);
  copy[4] = flag;
  copy.write(`${text}\0`, start, 'latin1');
  copy[big ? 'writeUInt32BE' : 'writeUInt32LE'](crc32(copy.subarray(start)));
  return copy;
}

function imageOf(size, copies, blank = 0xff) {
  const image = Buffer.alloc(size, blank);
  for (const [offset, copy] of Object.entries(copies)) image.set(copy, Number(offset));
  return image;
}

const TEXT = 'bootcmd=run a\0bootdelay=2\0';
const states = ({ environments }) => environments.map(({ copies }) => copies.map((c) => `${c.offset} ${c.state}`));

describe('finding', () => {
  const name = fc.stringMatching(/^[a-z.#_]{1,20}$/);
  const value = fc.uint8Array({ min: 1, minLength: 1 }).map((bytes) => Buffer.from(bytes).toString('latin1'));
  const text = fc.array(fc.tuple(name, value), { minLength: 1 }).map((all) => all.map(([n, v]) => `${n}=${v}\0`));
  const format = fc.record({
    flag: fc.option(fc.nat(255), { nil: undefined }),
    big: fc.boolean(),
    padding: fc.constantFrom(0, 0xff),
  });
  const place = fc.oneof(
    fc.tuple(
      fc.nat(200_000),
      fc.integer({ min: 2, max: 600 }).map((units) => units * 256),
    ),
    fc.tuple(
      fc.nat(400).map((units) => units * 512),
      fc.integer({ min: 512, max: 64 * KiB }),
    ),
  );
  const surroundings = fc.constantFrom(0, 0xff, noise(64 * KiB));

  test('any offset, size, header, byte order and padding, in any surroundings', () => {
    const property = fc.property(text, format, place, surroundings, (entries, format, [offset, size], blank) => {
      const image = imageOf(400_000, { [offset]: copyOf(entries.join(''), size, format) }, blank);
      const [byteOrder, redundant] = [format.big ? 'big' : 'little', format.flag !== undefined];
      expect(find(image).environments).toMatchObject([
        { offset, size, byteOrder, redundant, variables: entries.length },
      ]);
    });
    fc.assert(property, { numRuns: 100 });
  });

  test.each([
    ['old text in place of padding', 0x400, copyOf(TEXT, 0x4000, { padding: 'old=1\0' })],
    ['noise in place of padding', 0x123, copyOf(TEXT, 0x4000, { padding: noise(999) })],
    ['no variables', 0x400, copyOf('', 0x2000)],
    ['no variables and a flag', 0x400, copyOf('\0', 0x2000, { flag: 1, padding: 0xff })],
    ['no room to spare', 0x400, copyOf(`a=${'x'.repeat(248)}\0`, 0x100)],
    ['a size of 4 MiB', 0x400, copyOf(TEXT, 4 * MiB)],
    ['a place across two steps of the scan', 16 * MiB - 7, copyOf(TEXT, 0x2000)],
    ['a place in the third step of the scan', 33 * MiB, copyOf(TEXT, 0x2000)],
  ])('a copy with %s', (_, offset, copy) => {
    const image = imageOf(offset + copy.length + 100, { [offset]: copy }, 0);
    expect(find(image).environments).toMatchObject([{ offset, size: copy.length }]);
  });

  test('nothing in noise, in text files, or in a default environment inside a program', () => {
    const files = Object.fromEntries(Array.from({ length: 200 }, (_, n) => [n * 4096, Buffer.from(`OPTION${n}=1\n`)]));
    const program = imageOf(MiB, { 4656: Buffer.from(`\0${TEXT}\0`) }, noise(MiB));
    for (const image of [noise(4 * MiB), imageOf(MiB, files, 0), program, Buffer.alloc(0), Buffer.from('a=')]) {
      expect(find(image)).toEqual({ environments: [], damaged: [], thorough: true });
    }
  });

  test('an image of look-alikes is given up on, and says so', () => {
    expect(find(Buffer.alloc(2 * MiB, '\x01\x02\x03\x04a=1\0b=2\0\0...')).thorough).toBe(false);
  });
});

describe('pairing', () => {
  const flagged = (flag, size = 0x1000) => copyOf(TEXT, size, { flag });

  test.each([
    [1, 0, 'active', 'older'],
    [7, 8, 'older', 'active'],
    [255, 0, 'older', 'active'],
  ])('flags %d and %d', (a, b, first, second) => {
    const image = imageOf(MiB, { 0: flagged(a), 65536: flagged(b) });
    expect(states(find(image))).toEqual([[`0 ${first}`, `65536 ${second}`]]);
  });

  test('the closest copies of one size belong together', () => {
    const copies = { 0: flagged(1), 40960: flagged(1), 45056: flagged(2), 49152: flagged(3, 0x2000) };
    expect(states(find(imageOf(0xe000, copies, 1)))).toEqual([
      ['0 active'],
      ['40960 older', '45056 active'],
      ['49152 active'],
    ]);
  });

  test('a damaged copy is named as the partner, or else by itself', () => {
    const damaged = flagged(2).fill('X', 15, 16);
    expect(states(find(imageOf(MiB, { 8192: damaged, 32768: flagged(1) })))).toEqual([
      ['8192 damaged', '32768 active'],
    ]);
    expect(find(imageOf(MiB, { 8192: damaged }))).toMatchObject({ environments: [], damaged: [8192] });
  });

  test('a missing copy is guessed only where the medium is blank', () => {
    expect(states(find(imageOf(MiB, { 0: flagged(1) })))).toEqual([['0 active', '65536 guessed']]);
    expect(states(find(imageOf(MiB, { 0: flagged(1) }, 0)))).toEqual([['0 active', '4096 guessed']]);
    expect(states(find(imageOf(MiB, { 0: flagged(1) }, 7)))).toEqual([['0 active']]);
  });
});

describe('diagnosis', () => {
  const pair = { 65536: copyOf(TEXT, 0x2000, { flag: 1 }), 131072: copyOf(TEXT, 0x2000, { flag: 0 }) };
  const { environments } = find(imageOf(0x30000, { 1024: copyOf(TEXT, 0x400), ...pair }));
  const judge = (size, offsets, within?) => {
    const copies = offsets.map((offset) => ({ offset, within }));
    return diagnose({ size, redundant: offsets.length === 2, copies }, environments, 0x30000);
  };

  test.each([
    [0x2000, [0x10000, -0x10000], []],
    [0x400, [0x400], []],
    [0x2000, [0x10000, 0x12000], ['the offset is 0x20000, not 0x12000']],
    [0x4000, [0x10000, 0x20000], ['the size is 0x2000, not 0x4000']],
    [0x8192, [0x10000, 0x20000], [expect.stringContaining('read as hexadecimal')]],
    [0x2000, [0x10000], [expect.stringContaining('is redundant')]],
    [0x400, [0x400, 0x800], [expect.stringContaining('is a single copy')]],
  ])('size %d at %j', (size, offsets, problems) => {
    expect(judge(size, offsets).problems).toEqual(problems);
  });

  test('offsets within a partition need only agree with each other', () => {
    const assumptions = [expect.stringContaining('/dev/mtd1 starts at 0x10000')];
    expect(judge(0x2000, [0, 0x10000], '/dev/mtd1')).toMatchObject({ problems: [], assumptions });
    expect(judge(0x2000, [0, 0x2000], '/dev/mtd1').problems).toHaveLength(1);
  });
});

test('a save that is cut short at any byte leaves the old or the new variables', () => {
  const placement = { size: 64, header: 'flagged', offsets: [0, 64] };
  const flag = fc.constantFrom(0, 1, 2, 3, 254, 255);
  const property = fc.property(flag, fc.boolean(), fc.nat(66), (flag, swapped, allowed) => {
    const copies = [copyOf('v=old\0', 64, { flag }), copyOf('v=stale\0', 64, { flag: (flag + 255) % 256 })];
    const image = Buffer.concat(swapped ? copies.reverse() : copies);
    const open = () => new StoredEnvironment(sourceOf(image), placement);
    const table = open().variables();
    table.enter('v', 'new');
    let left = allowed;
    open().save(table, (offset, bytes) => {
      image.set(bytes.subarray(0, left), offset);
      left = Math.max(0, left - bytes.length);
    });
    expect(allowed > 64 ? ['new'] : ['old', 'new']).toContain(open().variables().find('v'));
  });
  fc.assert(property, { numRuns: 500 });
});
