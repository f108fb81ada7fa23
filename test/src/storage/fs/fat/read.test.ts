import { closeSync, openSync, readFileSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { encodeUtf8 } from '../../../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../../../lib/errors.ts';
import { GiB, KiB } from '../../../../../lib/numbers.ts';
import { Random } from '../../../../../lib/random.ts';
import { describeFat } from '../../../../../src/storage/fs/fat/index.ts';
import { mutated } from '../../../../lib/compression/samples.ts';
import { memoryVolume } from '../../../../support/memory-volume.ts';
import { scratchFolder, sh } from '../../../../support/tools.ts';
import { explore, failure, names, readAll } from '../contents.ts';
import { FAT12, FAT16, FAT32, fatImage, mount, testFat } from './images.ts';

const NAMES = ['lower.txt', 'UPPER.TXT', 'Mixed.Txt', 'low.TXT', 'NOEXT', 'grüße.txt', '日本語.txt', 'thirteen char'];
const FILES = `seq 9000 >count; echo hi >hi; mcopy count a:; mmd a:dir a:dir/sub
  for name in '${NAMES.join("' '")}'; do mcopy hi "a:dir/$name"; done`;
const COUNT = Array.from({ length: 9000 }, (_, index) => `${index + 1}\n`).join('');

for (const [bits, geometry] of [
  [12, FAT12],
  [16, FAT16],
  [32, FAT32],
  [12, ['-S 4096', 2048]],
]) {
  testFat(`reads what mtools wrote with ${geometry[0]}`, () => {
    const { fs, volume } = fatImage(geometry, FILES);
    expect(describeFat(volume)).toEqual({ bits, label: 'BOOT       ' });
    expect(fs.uuid).toBe('1234-ABCD');
    expect(fs.list('/')).toEqual([
      { name: 'count', kind: 'file', size: COUNT.length },
      { name: 'dir', kind: 'directory', size: 0 },
    ]);
    expect(names(fs, 'dir')).toEqual(['.', '..', 'sub', ...NAMES.map(encodeUtf8)]);
    expect(readAll(fs, 'count').toString()).toBe(COUNT);
  });
}

testFat('finds a name in any case, by its short form and through either slash', () => {
  const { fs } = fatImage(FAT12, FILES);
  for (const path of ['DIR/LOWER.TXT', 'dir/GRÜßE.TXT', 'dir/thirte~1', '\\dir\\sub\\..\\noext', '../dir/./noext']) {
    expect(fs.stat(encodeUtf8(path)), path).toEqual({ kind: 'file', size: 3 });
  }
  for (const path of ['BOOT', 'count.', 'count/', 'count/x']) expect(fs.stat(path), path).toBeUndefined();
  expect(failure(() => fs.open('dir'))).toBe('EISDIR');
  expect(failure(() => fs.open('none'))).toBe('ENOENT');
  expect(failure(() => fs.list('count'))).toBe('ENOTDIR');
});

testFat('a long name whose checksum is wrong gives way to the short name', () => {
  const { bytes, volume } = fatImage(FAT12, FILES);
  bytes.write('OTHER', bytes.indexOf('MIXED   TXT'));
  expect(names(mount(volume), 'dir')).toContain('OTHER.TXT');
});

testFat('reads each contiguous run in one transfer', () => {
  const script = 'seq 9000 >count; mcopy count a:gap; mcopy count a:; mdel a:gap; cat count count | mcopy - a:split';
  const { fs, volume } = fatImage(FAT16, script);
  const file = fs.open('split');
  const bytes = Buffer.alloc(file.size - 5);
  volume.log.length = 0;
  file.read(5, bytes);
  expect(bytes.toString()).toBe((COUNT + COUNT).slice(5));
  expect(volume.log).toHaveLength(2);
});

testFat('reads little of a 64 GiB filesystem', () => {
  const folder = scratchFolder();
  sh(folder, 'truncate -s 64G big.img; mkfs.vfat -s 128 big.img; echo hi | mcopy -i big.img - ::hi');
  const image = openSync(join(folder, 'big.img'), 'r');
  let total = 0;
  const read = (offset, into) => {
    total += readSync(image, into, 0, into.length, offset);
  };
  expect(readAll(mount({ size: 64 * GiB, read }), 'hi').toString()).toBe('hi\n');
  closeSync(image);
  expect(total).toBeLessThan(128 * KiB);
});

test('other contents are not taken for FAT', () => {
  const partitionTable = Buffer.alloc(4096);
  partitionTable.writeUInt16LE(0xaa55, 510);
  for (const bytes of [Buffer.alloc(0), partitionTable]) expect(mount(memoryVolume(bytes))).toBeUndefined();
});

testFat('names the damage in a chain', () => {
  const { bytes, volume } = fatImage(FAT16, FILES);
  const tenthEntry = bytes.readUInt16LE(14) * 512 + 10 * 2;
  expect(() => mount(memoryVolume(bytes.subarray(0, 50 * KiB))).open('count')).toThrow('it is cut off');
  for (const [next, message] of [
    [5, 'has a loop'],
    [10, 'has a loop'],
    [0xffff, 'count is longer than its chain'],
    [0, 'count is longer than its chain'],
    [0xfff7, 'cluster 65527, which does not exist'],
  ]) {
    bytes.writeUInt16LE(next, tenthEntry);
    expect(() => mount(volume).open('count')).toThrow(message);
  }
});

for (const geometry of [FAT12, ['-F 32 -s 1 -R 8', 200]]) {
  testFat(`answers random damage to ${geometry[0]} with errors`, () => {
    const { bytes, fs } = fatImage(geometry);
    fs.mkdir('dir');
    for (const name of NAMES) fs.writeFile(encodeUtf8(`dir/${name}`), Buffer.alloc(600), 0);
    const random = new Random(1);
    let failures = 0;
    for (let round = 0; round < 600; round++) {
      const volume = memoryVolume(mutated(bytes, random, round % 3 ? 9 * KiB : 64));
      const damaged = attempt(() => mount(volume));
      if (!damaged || damaged instanceof BoardError) continue;
      failures += explore(damaged);
      attempt(() => damaged.writeFile('dir/noext', Buffer.alloc(2000), 100));
      attempt(() => damaged.mkdir('dir/a new directory'));
      attempt(() => damaged.rename('dir/lower.txt', 'dir/low.txt'));
      attempt(() => damaged.remove('dir/mixed.txt'));
    }
    expect(failures).toBeGreaterThan(0);
  });
}

for (const geometry of [['-F 16 -s 1', 16 * KiB], FAT32]) {
  testFat(`follows a chain across a large part of the table of ${geometry[0]}`, () => {
    const { fs, folder } = fatImage(geometry, 'seq 1800000 >large; mcopy large a:');
    expect(readAll(fs, 'large').equals(readFileSync(join(folder, 'large')))).toBe(true);
  });
}
