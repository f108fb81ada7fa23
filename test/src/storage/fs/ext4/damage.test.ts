import { describe, expect } from 'vitest';
import { isFilledWith } from '../../../../../lib/bytes.ts';
import { attempt } from '../../../../../lib/errors.ts';
import { KiB } from '../../../../../lib/numbers.ts';
import { Random } from '../../../../../lib/random.ts';
import { memoryVolume } from '../../../../support/memory-volume.ts';
import { ext4Test, failureOf, makeImage, mount, noise, readFile } from './images.ts';

const SEED = Number(process.env.SEED ?? 1);
const SMALL = '-b 1024 -g 256 -N 64 -O ^has_journal,^resize_inode';
const longName = (index) => `hashed/${index}`.padEnd(200, 'n');

function sampleImage(options) {
  const striped = Buffer.alloc(20 * KiB);
  for (let at = 0; at < striped.length; at += 2 * KiB) striped[at] = 1;
  const files = { striped, 'a/b/small': noise(90), link: { link: 'a/b' }, slow: { link: `${'./'.repeat(50)}striped` } };
  for (let index = 0; index < 12; index++) files[longName(index)] = '';
  const image = makeImage(`${options} ${SMALL}`, { size: '512K', files });
  image.debugfs(`ea_set striped user.note ${'v'.repeat(200)}`);
  image.index();
  return image;
}

const EXERCISES = [
  (fs) => ['', 'link', 'hashed'].map((path) => fs.list(path)),
  (fs) =>
    ['slow', 'link/small', longName(3)]
      .map((path) => fs.open(path))
      .map((file) => file.read(0, Buffer.alloc(Math.min(file.size, 32 * KiB)))),
  (fs) => fs.writeFile('a/b/small', noise(3000), 70),
  (fs) => fs.writeFile('striped', noise(100), 15_000),
  (fs) => [12, 13, 14].map((index) => fs.mkdir(longName(index))),
  (fs) => fs.symlink('t'.repeat(80), `a/${'n'.repeat(100)}`),
  (fs) => fs.rename('a/b', 'hashed/b'),
  (fs) => fs.remove('striped'),
];

describe.each(['-t ext2', '-t ext4 -O inline_data,meta_bg,^metadata_csum', '-t ext4 -O inline_data'])(
  '%s',
  (options) => {
    ext4Test('random damage gives success or a BoardError', () => {
      const random = new Random(SEED);
      const sound = sampleImage(options).bytes();
      // Marked as not clean, so that checksums do not hide the damage from the parsers.
      sound[KiB + 0x3a] = 0;
      const targets = [];
      for (let at = 0; at < sound.length; at += 4) {
        const word = sound.subarray(at, at + 4);
        if (!isFilledWith(word, word[0])) targets.push(at);
      }
      const codes = new Set();
      for (let round = 0; round < Number(process.env.ROUNDS ?? 150); round++) {
        const bytes = Buffer.from(sound);
        for (let count = 1 + random.below(8); count > 0; count--) {
          const at = targets[random.below(targets.length)] + random.below(8);
          bytes[at] = [0, 0xff, bytes[at] + 1, random.below(256)][random.below(4)];
        }
        for (const exercise of EXERCISES) {
          const fs = attempt(() => mount(memoryVolume(bytes)));
          if (fs?.list) codes.add(failureOf(() => exercise(fs)));
        }
      }
      expect([...codes]).toEqual(expect.arrayContaining([undefined, 'EUCLEAN']));
    });
  },
);

describe('damage is named', () => {
  const read = (fs) => readFile(fs, 'striped');
  const grow = (fs) => [1, 2, 3, 4].map((index) => fs.mkdir(`a/${index}`.padEnd(255, 'n')));
  const lookUp = (fs) => Array.from({ length: 12 }, (_, index) => fs.stat(longName(index)));
  const write = (fs) => fs.writeFile('new', noise(KiB), 0);
  for (const [options, commands, exercise, message] of [
    ['-t ext2', ['sif striped block[IND] 500', 'sif striped block[DIND] 500'], read, 'has a loop'],
    ['-t ext2', ['sif striped block[0] 99999'], read, 'block 99999 is past its end'],
    ['-t ext4', ['sif striped size 0x7fffffffffffffff'], read, 'impossible size'],
    ['-t ext4', ['sif striped block[0] 0xfffff30a'], read, 'bad header'],
    ['-t ext4', ['zap_block -f hashed -o 900 -l 1 -p 1 1'], (fs) => fs.list('hashed'), 'bad checksum'],
    ['-t ext2', ['zap_block -f hashed -o 36 -l 4 0'], lookUp, 'has a loop'],
    ['-t ext2', ['zap_block -f a -o 4 -l 2 0'], (fs) => fs.list('a'), 'impossible length'],
    ['-t ext2', ['unlink a/..', 'link a/b a/..'], (fs) => fs.rename('hashed', 'a/b/c'), 'do not lead to the root'],
    ['-t ext2', ['ssv inodes_per_group 0'], read, 'impossible number of inodes'],
    ['-t ext2', ['feature large_dir', 'sif a size 0xffffffffffffffff'], grow, 'impossible size'],
    ['-t ext2', ['freeb 2'], write, "would free the group's own tables"],
    ['-t ext2', ['set_bg 0 free_blocks_count 1'], write, 'disagrees with its free count'],
  ]) {
    ext4Test(`${message} (${commands[0]})`, () => {
      const image = sampleImage(options);
      image.debugfs(...commands);
      expect(() => exercise(image.mount())).toThrow(message);
    });
  }

  ext4Test('a cut-off image gives what it still holds, and takes no writes', () => {
    const bytes = makeImage('-t ext2', { size: '1M', files: { a: 'whole', b: noise(800 * KiB) } }).bytes();
    const fs = mount(memoryVolume(bytes.subarray(0, 512 * KiB)));
    expect(fs.stat('b').size).toBe(800 * KiB);
    expect(() => fs.open('b')).toThrow('it is cut off');
    expect(() => fs.remove('a')).toThrow('it is cut off');
  });
});
