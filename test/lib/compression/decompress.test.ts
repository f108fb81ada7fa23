import { deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { sameBytes } from '../../../lib/bytes.ts';
import { decompress, detectCompression } from '../../../lib/compression/index.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { GiB, KiB, MiB } from '../../../lib/numbers.ts';
import { Random } from '../../../lib/random.ts';
import { scratchFolder, shBytes, testWith } from '../../support/tools.ts';
import { mixedData, mutated } from './samples.ts';

/** The first command of each format writes a checksum, if the format has one. */
const ENCODERS = {
  gzip: ['gzip -9', 'gzip -1n'],
  bzip2: ['bzip2 -1', 'bzip2 -9'],
  lzma: ['xz --format=lzma -1', 'xz --format=lzma --lzma1=dict=1M,lc=0,lp=2,pb=0'],
  lzo: ['lzop', 'lzop -7 --crc32', 'lzop -1 -F'],
  lz4: ['lz4', 'lz4 -9 -B4 -BD -BX --content-size', 'lz4 -B4 --no-frame-crc'],
  zstd: ['zstd', 'zstd -19', 'zstd --fast=3 --no-check --no-content-size'],
  xz: ['xz -1 --check=crc32', 'xz -0 --check=none --block-size=100k -T2'],
};

const SAMPLES = [
  Buffer.alloc(0),
  Buffer.from('a'),
  mixedData(1, 301),
  mixedData(2, 400 * KiB + 13),
  Buffer.concat([new Random(3).bytes(140 * KiB), Buffer.alloc(300 * KiB), mixedData(4, 9000)]),
  Buffer.from(new Random(5).bytes(3000).map((byte) => byte & 7)),
];

const encode = (command, data) => shBytes(scratchFolder(), `cat >data; ${command} -c data`, data);
const followedByJunk = (bytes) => Buffer.concat([bytes, new Random(1).bytes(100)]);
const expectSame = (actual, expected) => expect(sameBytes(actual, expected), 'the output differs').toBe(true);

describe.each(Object.entries(ENCODERS))('%s', (kind, commands) => {
  const testTool = testWith(commands[0].split(' ')[0]);
  const data = mixedData(6, 3000);

  for (const command of commands) {
    testTool(`reads what ${command} writes, whatever follows it`, () => {
      for (const sample of SAMPLES) {
        const packed = encode(command, sample);
        expectSame(decompress(kind, packed, sample.length), sample);
        expectSame(decompress(kind, followedByJunk(packed), 8 * GiB), sample);
      }
    });
  }

  testTool('is recognised if boot images use it', () => {
    expect(detectCompression(encode(commands[0], data))).toBe(kind === 'xz' ? undefined : kind);
  });

  testTool('stops at the limit', () => {
    const packed = encode(commands[0], data);
    for (const limit of [0, 1, data.length - 1]) {
      expect(attempt(() => decompress(kind, packed, limit))).toMatchObject({
        code: 'ENOSPC',
        message: `${kind}: the output is larger than ${limit} bytes`,
      });
    }
  });

  testTool('notices a cut-off stream', () => {
    const packed = encode(commands[0], data);
    for (let length = 0; length < packed.length - 12; length += 7) {
      expect(() => decompress(kind, packed.subarray(0, length), MiB)).toThrow(`${kind}: the data ends too early`);
    }
  });

  testTool('answers damage with an error, never with wrong data', () => {
    const random = new Random(7);
    const packed = encode(commands[0], data);
    for (let round = 0; round < 400; round++) {
      const damaged = mutated(packed, random, round % 4 ? packed.length : 40);
      const result = attempt(() => decompress(kind, damaged, MiB));
      if (result instanceof BoardError) expect(result.message).toMatch(`${kind}: `);
      else if (kind !== 'lzma') expectSame(result, data);
    }
  });
});

test('plain and empty data are not taken for compressed', () => {
  expect(detectCompression(Buffer.from('plain text'))).toBeUndefined();
  expect(detectCompression(Buffer.alloc(0))).toBeUndefined();
});

test('gzip stops after the first member', () => {
  const members = Buffer.concat([gzipSync('first'), gzipSync('second')]);
  expectSame(decompress('gzip', members, 100), Buffer.from('first'));
});

test('zlib checks its checksum', () => {
  const packed = deflateSync('some text');
  expectSame(decompress('zlib', followedByJunk(packed), 9), Buffer.from('some text'));
  packed[packed.length - 1] ^= 1;
  expect(() => decompress('zlib', packed, 9)).toThrow('zlib: incorrect data check');
});

testWith('xz')('lzma with a known size must have that size', () => {
  const data = mixedData(8, 5000);
  const packed = encode('xz --format=lzma', data);
  packed.writeBigUInt64LE(5000n, 5);
  expectSame(decompress('lzma', followedByJunk(packed), 5000), data);
  for (const size of [4999n, 5001n]) {
    packed.writeBigUInt64LE(size, 5);
    expect(attempt(() => decompress('lzma', packed, MiB))).toMatchObject({ code: 'EBADMSG' });
  }
});

testWith('lz4')("legacy lz4 ends at the input's end, at a kernel's length field or at junk", () => {
  for (const size of [5000, 8 * MiB, 8 * MiB + 5000]) {
    const data = Buffer.alloc(size, mixedData(9, 3000));
    const packed = encode('lz4 -l', data);
    const length = Buffer.alloc(4);
    length.writeUInt32LE(size);
    expect(detectCompression(packed)).toBe('lz4');
    for (const input of [packed, Buffer.concat([packed, length]), followedByJunk(packed)]) {
      expectSame(decompress('lz4', input, GiB), data);
    }
  }
});

testWith('xz')('xz undoes branch filters, and names one that it lacks', () => {
  const random = new Random(10);
  const opcodes = [0, 0, 0xff, 0xff, 0xe8, 0xe9, 0xeb, 0x48, 0x01, 0x40, 0x7f, 0x94, 0x90, 0xf0, 0xf8];
  const code = random.bytes(100 * KiB).map((byte) => opcodes[random.below(20)] ?? byte);
  const filtered = (filter) => encode(`xz --check=crc32 --${filter} --lzma2=preset=0`, code);
  for (const filter of ['x86', 'powerpc', 'arm', 'armthumb', 'arm64', 'sparc']) {
    expectSame(decompress('xz', filtered(filter), MiB), code);
  }
  expect(() => decompress('xz', filtered('ia64'), MiB)).toThrow('xz: the IA-64 filter is not supported');
});

testWith('xz')('lzma with a known size needs no end marker', () => {
  const data = mixedData(11, 5000);
  // xz always writes the marker, but an LZMA2 chunk is the same stream without it, behind six bytes of header.
  const chunk = encode('xz --format=raw --lzma2=preset=1', data).subarray(6, -1);
  const header = Buffer.from('5d000010008813000000000000', 'hex');
  expectSame(decompress('lzma', followedByJunk(Buffer.concat([header, chunk])), 5000), data);
});
