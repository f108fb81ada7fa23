import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sameBytes } from '../../../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../../../lib/errors.ts';
import { KiB, MiB } from '../../../../../lib/numbers.ts';
import { Random } from '../../../../../lib/random.ts';
import { squashfsFormat } from '../../../../../src/storage/fs/squashfs/index.ts';
import { mixedData, mutated } from '../../../../lib/compression/samples.ts';
import { memoryVolume } from '../../../../support/memory-volume.ts';
import { scratchFolder, sh, testWith } from '../../../../support/tools.ts';
import { explore, failure, names, readAll } from '../contents.ts';

const testSquash = testWith('mksquashfs');
const mount = (bytes) => squashfsFormat.mount(memoryVolume(bytes), { now: () => 0 });

const FILES = {
  empty: Buffer.alloc(0),
  exact: mixedData(1, 128 * KiB),
  mixed: mixedData(2, 140 * KiB + 7),
  noise: new Random(3).bytes(130 * KiB),
  small: Buffer.from('hello\n'),
  sparse: Buffer.concat([Buffer.alloc(256 * KiB), mixedData(4, 5000), Buffer.alloc(300 * KiB)]),
};

/** An image of `files`, and of what `script` adds to them. */
function squash(options, files, script = '') {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'tree'));
  for (const [name, contents] of Object.entries(files)) writeFileSync(join(folder, 'tree', name), contents);
  sh(folder, `cd tree; ${script}\nmksquashfs . ../image -quiet -processors 1 -mem 64M ${options}`);
  return readFileSync(join(folder, 'image'));
}

for (const options of [
  ...['gzip', 'lzma', 'lzo', 'lz4', 'xz', 'zstd'].map((compressor) => `-comp ${compressor}`),
  '-comp xz -Xbcj x86,arm -b 1M',
  '-comp lz4 -Xhc -always-use-fragments',
  '-b 4K -no-fragments',
  '-noI -noD -noF -no-sparse',
]) {
  testSquash(`reads whole files and parts of them from mksquashfs ${options}`, () => {
    const fs = mount(squash(options, FILES));
    const random = new Random(5);
    expect(fs.list('/')).toEqual(
      Object.entries(FILES).map(([name, { length }]) => ({ name, kind: 'file', size: length })),
    );
    for (const [name, contents] of Object.entries(FILES)) {
      expect(sameBytes(readAll(fs, name), contents), name).toBe(true);
      const offset = random.below(contents.length);
      const part = Buffer.alloc(random.below(contents.length - offset), 0xaa);
      fs.open(name).read(offset, part);
      expect(sameBytes(part, contents.subarray(offset, offset + part.length)), name).toBe(true);
    }
  });
}

testSquash('reads a file that takes several transfers', () => {
  const large = Buffer.alloc(9 * MiB + 5, FILES.mixed);
  expect(sameBytes(readAll(mount(squash('-noD', { large })), 'large'), large)).toBe(true);
});

testSquash('follows links, and tells kinds apart', () => {
  const script = `mkdir -p dir/empty; ln small hard; ln -s ../small dir/up; ln -s /dir abs; ln -s /small dir/lost; ln -s loop loop; mkfifo pipe`;
  const fs = mount(squash('', { small: FILES.small }, script));
  const kinds = fs.list('').map(({ name, kind }) => `${name} ${kind}`);
  expect(kinds).toEqual(['abs symlink', 'dir directory', 'hard file', 'loop symlink', 'pipe other', 'small file']);
  for (const path of ['hard', 'abs/up']) expect(readAll(fs, path).toString()).toBe('hello\n');
  for (const path of ['dir/lost', 'dir/../small', './small']) expect(fs.stat(path), 'as in U-Boot').toBeUndefined();
  expect(fs.list('abs/empty')).toEqual([]);
  expect(fs.stat('dir/up')).toEqual({ kind: 'file', size: 6 });
  expect(fs.stat('SMALL')).toBeUndefined();
  const refused = ['loop', 'dir', 'none', 'pipe'].map((path) => failure(() => fs.open(path)));
  expect(refused).toEqual(['ELOOP', 'EISDIR', 'ENOENT', 'EINVAL']);
  expect(failure(() => fs.list('small'))).toBe('ENOTDIR');
});

testSquash('reads a large directory whose files fill many fragments', () => {
  const numbered = Array.from({ length: 1200 }, (_, index) => `${1000 + index}`.padEnd(60, '-'));
  const contents = (name) => Buffer.alloc(2000, name);
  const fs = mount(squash('-b 4K', Object.fromEntries(numbered.map((name) => [name, contents(name)]))));
  expect(names(fs, '/')).toEqual(numbered);
  for (const name of numbered.filter((_, index) => index % 109 === 0))
    expect(readAll(fs, name)).toEqual(contents(name));
});

test('other contents are not taken for SquashFS', () => {
  for (const length of [0, 4096]) expect(mount(Buffer.alloc(length))).toBeUndefined();
});

testSquash('names what is wrong with an image', () => {
  const image = squash('', { mixed: FILES.mixed });
  const withByte = (offset, value) => mount(Buffer.from(image).fill(value, offset, offset + 1));
  expect(() => mount(image.subarray(0, 4096))).toThrow('it is cut off at 4096');
  expect(() => withByte(28, 3)).toThrow('version 3.0 is not supported');
  expect(() => withByte(20, 9)).toThrow('compressor 9 is not supported');
  expect(() => readAll(withByte(200, image[200] ^ 1), 'mixed')).toThrow('damaged SquashFS: zlib: ');
});

for (const options of ['-noI -noD -noF', '-comp lzo', '-comp lz4']) {
  testSquash(`answers random damage with errors (${options})`, () => {
    const files = { a: Buffer.alloc(9000), b: 'short', c: 'ab'.repeat(300) };
    const image = squash(`-b 4K -nopad ${options}`, files, 'mkdir dir; ln -s ../b dir/link; ln c dir/hard');
    const random = new Random(6);
    let failures = 0;
    for (let round = 0; round < 500; round++) {
      const fs = attempt(() => mount(mutated(image, random)));
      if (fs && !(fs instanceof BoardError)) failures += explore(fs);
    }
    expect(failures).toBeGreaterThan(0);
  });
}
