import { describe, expect, test } from 'vitest';
import { encodeUtf8 } from '../../../../../lib/bytes.ts';
import { GiB, KiB, MiB } from '../../../../../lib/numbers.ts';
import { memoryVolume } from '../../../../support/memory-volume.ts';
import { ext4Test, failureOf, LAYOUTS, makeImage, mount, namesIn, noise, readFile } from './images.ts';

const FILES = { empty: noise(0), tiny: noise(20), small: noise(100, 1), 'boot/kernel-6.1': noise(300_000, 2) };
const LINKS = {
  'boot/kernel': { link: 'kernel-6.1' },
  'boot/slow': { link: `${'./'.repeat(40)}kernel` },
  'a/b/absolute': { link: '/boot' },
  dangling: { link: 'nothing' },
  loop: { link: 'loop' },
};

describe.each(Object.entries({ ...LAYOUTS, bigalloc: '-t ext4 -b 1024 -O bigalloc', 'revision 0': '-r 0' }))(
  '%s',
  (_, options) => {
    ext4Test('reads files, links and directories', () => {
      const fs = makeImage(options, { files: { ...FILES, ...LINKS }, prepare: 'mkfifo pipe' }).mount();
      expect(fs).toMatchObject({ type: 'ext4', uuid: '11111111-2222-3333-4444-555555555555' });
      for (const [path, bytes] of Object.entries(FILES)) expect(readFile(fs, path).equals(bytes), path).toBe(true);
      expect(fs.stat('/a/b/../b/absolute/slow')).toEqual({ kind: 'file', size: 300_000 });
      expect(fs.list('a/b')).toMatchObject([
        { name: '.', kind: 'directory' },
        { name: '..', kind: 'directory' },
        { name: 'absolute', kind: 'symlink', size: 5 },
      ]);
      expect(fs.stat('pipe').kind).toBe('other');
      expect(fs.stat('dangling')).toBeUndefined();
      const failures = ['nothing', 'boot', 'loop', 'pipe'].map((path) => failureOf(() => fs.open(path)));
      expect(failures).toEqual(['ENOENT', 'EISDIR', 'ELOOP', 'EINVAL']);
      expect(failureOf(() => fs.list('tiny'))).toBe('ENOTDIR');
    });
  },
);

test('a volume without the signature is not ext4', () => {
  expect(mount(memoryVolume(Buffer.alloc(4096)))).toBeUndefined();
  expect(mount(memoryVolume(Buffer.alloc(512)))).toBeUndefined();
});

describe.each(['legacy', 'half_md4', 'tea'])('the %s hash', (hash) => {
  ext4Test('finds every name that e2fsck indexed, with signed and unsigned characters', () => {
    const names = Array.from({ length: 100 }, (_, index) => `${index}é${'x'.repeat(index * 2)}`);
    const image = makeImage('-t ext4 -b 1024', { files: Object.fromEntries(names.map((name) => [`d/${name}`, ''])) });
    for (const flags of [1, 2]) {
      image.debugfs(`ssv def_hash_version ${hash}`, `ssv flags ${flags}`);
      image.index();
      expect(image.debugfs('htree d')).toContain('Root node dump');
      const fs = image.mount();
      expect(names.filter((name) => !fs.stat(encodeUtf8(`d/${name}`)))).toEqual([]);
      expect(namesIn(fs, 'd').sort()).toEqual(names.map(encodeUtf8).sort());
    }
  });
});

ext4Test('reads holes through a deep extent tree', () => {
  const striped = noise(800 * KiB);
  for (let at = 0; at < striped.length; at += 2 * KiB) striped.fill(0, at, at + KiB);
  const image = makeImage('-t ext4 -b 1024', { files: { striped } });
  expect(image.debugfs('extents striped')).toContain('2/ 2');
  expect(readFile(image.mount(), 'striped').equals(striped)).toBe(true);
});

ext4Test('reads through triple indirect blocks, past 4 GiB', () => {
  const image = makeImage('-t ext2 -b 1024', { prepare: 'truncate -s 5G far; echo end >>far' });
  const file = image.mount().open('far');
  const tail = Buffer.alloc(6, 1);
  file.read(5 * GiB - 2, tail);
  expect([file.size, tail.toString()]).toEqual([5 * GiB + 4, '\0\0end\n']);
});

ext4Test('unwritten extents read as zeros', () => {
  const image = makeImage('-t ext4 -b 1024', { files: { old: noise(10 * KiB), file: '' } });
  image.debugfs('rm old', 'fallocate file 0 9', 'sif file size 10240');
  expect(image.debugfs('extents file')).toContain('Uninit');
  expect(readFile(image.mount(), 'file')).toEqual(Buffer.alloc(10 * KiB));
});

ext4Test('a 64 GiB filesystem opens with a few reads, and a contiguous file takes one', () => {
  const image = makeImage('-t ext4 -O ^has_journal,^resize_inode,sparse_super2', {
    size: '64G',
    files: { kernel: noise(MiB) },
  });
  const file = image.mount().open('kernel');
  expect(image.volume.log.splice(0).length).toBeLessThan(8);
  file.read(0, Buffer.alloc(MiB));
  expect(image.volume.log).toEqual([{ operation: 'read', length: MiB }]);
});

ext4Test('an incompatible feature is refused by name', () => {
  const image = makeImage('-t ext4');
  image.debugfs('feature dirdata FEATURE_I31');
  expect(image.mount).toThrow('cannot read an ext4 filesystem that has dirdata, FEATURE_I31');
});
