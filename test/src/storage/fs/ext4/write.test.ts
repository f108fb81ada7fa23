import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect } from 'vitest';
import { GiB, KiB, MiB } from '../../../../../lib/numbers.ts';
import { memoryVolume } from '../../../../support/memory-volume.ts';
import { ext4Test, failureOf, LAYOUTS, makeImage, mount, NOW, namesIn, noise, readFile } from './images.ts';

const text = (string) => Buffer.from(string);
const longName = (index) => `${index}`.padEnd(255, 'n');

describe('files', () => {
  ext4Test('a new file is stamped, and a replaced one keeps its mode and its other names', () => {
    const image = makeImage('-t ext4', { files: { a: 'old' }, prepare: 'chmod 640 a; ln a b; ln a c; ln -s b link' });
    const fs = image.mount();
    fs.writeFile('b', text('new'), 0);
    fs.writeFile('link', text('apart'), 0);
    fs.remove('a');
    fs.writeFile('fresh', text(''), 0);
    expect(image.cat('c').toString()).toBe('new');
    expect(image.cat('link').toString()).toBe('apart');
    expect(image.debugfs('stat b')).toMatch(/Mode: {2}0640.*Links: 2/s);
    expect(image.debugfs('stat fresh')).toContain(`mtime: 0x${NOW.toString(16)}`);
    expect(image.complaints()).toBe('');
  });

  ext4Test('a file longer than one extent can be', () => {
    const image = makeImage('-t ext4 -b 1024 -O sparse_super2,^has_journal,^resize_inode', { size: '64M' });
    const data = noise(44 * MiB);
    image.mount().writeFile('big', data, 0);
    expect(image.debugfs('extents big')).toContain(' 32768');
    expect(readFile(image.mount(), 'big').equals(data)).toBe(true);
    expect(image.complaints()).toBe('');
  });

  for (const type of ['ext2', 'ext4']) {
    ext4Test(`${type}: holes make a deep map, which shrinks again`, () => {
      const image = makeImage(`-t ${type} -b 1024`);
      const fs = image.mount();
      for (let index = 0; index < 350; index++) fs.writeFile('sparse', text('x'), index * 3 * KiB);
      fs.writeFile('sparse', text('end'), 5 * GiB);
      expect(image.debugfs('stat sparse')).toContain(type === 'ext2' ? '(TIND)' : '(ETB1)');
      expect(image.complaints()).toBe('');
      fs.writeFile('sparse', text('y'), 3 * KiB + 1);
      expect(image.cat('sparse').toString()).toBe(`${'x'.padEnd(3 * KiB, '\0')}xy`);
      expect(failureOf(() => fs.writeFile('sparse', text('x'), 2 ** 42))).toBe('EFBIG');
      expect(image.complaints()).toBe('');
    });
  }

  ext4Test('unwritten extents before the offset still read as zeros', () => {
    const image = makeImage('-t ext4 -b 1024', { files: { old: noise(20 * KiB), file: '' } });
    image.debugfs('rm old', 'fallocate file 0 19', 'sif file size 10240');
    image.mount().writeFile('file', text('x'), 5000);
    expect(image.cat('file').toString()).toBe('x'.padStart(5001, '\0'));
    expect(image.complaints()).toBe('');
  });
});

describe('extended attributes', () => {
  ext4Test('survive when inline data moves to a block', () => {
    const image = makeImage('-t ext4 -I 512 -O inline_data', { files: { file: noise(100), 'd/x': '' } });
    image.debugfs('ea_set file user.colour green', 'ea_set d user.colour red');
    const fs = image.mount();
    fs.writeFile('file', text('more'), 100);
    fs.mkdir(`d/${longName(0)}`);
    expect(image.debugfs('ea_list file', 'ea_list d')).toMatch(/\(5\) = "green".*\(3\) = "red"/s);
    expect(image.cat('file')).toEqual(Buffer.concat([noise(100), text('more')]));
    expect(image.complaints()).toBe('');
  });

  ext4Test('a shared block goes with its last user', () => {
    const image = makeImage('-t ext4 -b 1024 -I 128', { files: { a: '', b: '' } });
    const [, block] = /File ACL: (\d+)/.exec(image.debugfs('ea_set a user.colour green', 'stat a'));
    image.debugfs(`sif b file_acl ${block}`);
    image.index();
    const fs = image.mount();
    fs.writeFile('b', noise(3000), 0);
    fs.remove('a');
    expect(image.debugfs('ea_list b')).toContain('green');
    expect(image.complaints()).toBe('');
    fs.remove('b');
    expect(image.debugfs(`testb ${block}`)).toContain('not in use');
    expect(image.complaints()).toBe('');
  });
});

describe('directories', () => {
  ext4Test('a growing directory gets an index, whose nodes split', () => {
    const image = makeImage('-t ext4 -b 1024');
    const fs = image.mount();
    const names = Array.from({ length: 700 }, (_, index) => longName(index));
    for (const name of names) fs.writeFile(name, text(''), 0);
    expect(image.debugfs('htree /')).toMatch(/Indirect levels: 1\n.*\nNumber of entries \(count\): [2-9]/);
    expect(image.complaints()).toBe('');
    image.volume.log.length = 0;
    expect(image.mount().stat(names[500])).toBeDefined();
    expect(image.volume.log.length).toBeLessThan(16);
    for (const name of names.slice(1)) fs.remove(name);
    expect(namesIn(fs, '').sort()).toEqual([names[0], 'lost+found']);
    expect(image.complaints()).toBe('');
  });

  ext4Test('names with one hash are found on both sides of a split', () => {
    const image = makeImage('-t ext4 -b 1024');
    image.debugfs('ssv def_hash_version legacy');
    const names = ['07f2c', '07m2c', '0wg7h', 'other'].map((end) => end.padStart(245, 'n'));
    const hashes = image.debugfs(...names.map((name) => `dx_hash -h legacy ${name}`)).match(/is 0x\w+/g);
    expect(new Set(hashes).size).toBe(2);
    const fs = image.mount();
    fs.mkdir('d');
    for (const name of names) fs.writeFile(`d/${name}`, text(name), 0);
    expect(image.debugfs('htree d')).toContain('(**)');
    for (const name of names) expect(readFile(fs, `d/${name}`).toString()).toBe(name);
    expect(image.complaints()).toBe('');
  });

  ext4Test('an inline directory that goes on in an attribute, as Linux makes it', () => {
    const image = makeImage('-t ext4 -O inline_data', { files: { d: null } });
    const emptyRecord = Buffer.alloc(68);
    emptyRecord.writeUInt16LE(68, 4);
    writeFileSync(join(image.folder, 'record'), emptyRecord);
    image.debugfs('ea_set -f record d system.data', 'sif d size 128');
    const fs = image.mount();
    const names = ['a', 'b', 'c'].map((name) => name.repeat(40));
    for (const [index, name] of names.entries()) {
      fs.mkdir(`d/${name}`);
      expect(fs.stat('d').size).toBe([128, 128, 1024][index]);
      expect(namesIn(fs, 'd')).toEqual(names.slice(0, index + 1));
      expect(image.complaints()).toBe('');
    }
  });

  ext4Test('an inline directory changes in place, and moves with its parent number', () => {
    const image = makeImage('-t ext4 -O inline_data', { files: { 'a/d/x': '', b: null } });
    const fs = image.mount();
    fs.rename('a/d/x', 'a/d/y');
    fs.rename('a/d', 'b/d');
    fs.remove('a');
    expect(image.debugfs('stat b/d')).toContain('Size of inline data');
    expect(namesIn(fs, 'b/d')).toEqual(['y']);
    expect(image.complaints()).toBe('');
  });
});

describe.each(['ext3', 'meta_bg', 'uninit_bg in short descriptors', 'uninit_bg and sparse_super2'])(
  'full: %s',
  (layout) => {
    ext4Test('every block can be used, and one more changes nothing', () => {
      const image = makeImage(LAYOUTS[layout]);
      const fs = image.mount();
      let files = 0;
      for (let size = 4 * MiB; size >= KiB; ) {
        if (failureOf(() => fs.writeFile(`${files}`, noise(size), 0)) === 'ENOSPC') size /= 2;
        else files++;
      }
      expect(image.debugfs('stats -h')).toMatch(/Free blocks: +0\n/);
      const before = image.bytes();
      const { size } = fs.stat('0');
      expect(failureOf(() => fs.writeFile('0', noise(size + 8 * KiB), 0))).toBe('ENOSPC');
      expect(failureOf(() => fs.mkdir('d'))).toBe('ENOSPC');
      expect(image.bytes().equals(before)).toBe(true);

      fs.writeFile('0', noise(size, 7), 0);
      expect(image.cat('0').equals(noise(size, 7))).toBe(true);
      expect(image.complaints()).toBe('');
    });
  },
);

ext4Test('every inode can be used', () => {
  const image = makeImage('-t ext4 -b 1024 -g 1024 -N 64');
  const fs = image.mount();
  for (let index = 0; index < 64 - 11; index++) fs.mkdir(`${index}`);
  expect(() => fs.symlink('a', 'b')).toThrow('every inode is in use');
  expect(image.complaints()).toBe('');
});

describe('refusals', () => {
  for (const [command, reason] of [
    ['feature needs_recovery', 'journal needs replay'],
    ['feature quota ea_inode', 'has ea_inode, quota'],
    ['feature FEATURE_R30', 'has FEATURE_R30'],
    ['ssv state 3', 'marked as having errors'],
    ['ssv last_orphan 12', 'orphan inodes'],
    ['sif file flags 0x80010', 'file is immutable'],
    ['sif file flags 0x180000', 'has verity'],
  ]) {
    ext4Test(`${reason}: read but not written`, () => {
      const image = makeImage('-t ext4', { files: { file: 'old' } });
      image.debugfs(command);
      const fs = image.mount();
      expect(() => fs.writeFile('file', text('new'), 0)).toThrow(reason);
      expect(readFile(fs, 'file').toString()).toBe('old');
      expect(image.volume.log.filter(({ operation }) => operation === 'write')).toEqual([]);
    });
  }

  ext4Test('bad requests name their cause', () => {
    const image = makeImage('-t ext4 -b 1024', { files: { file: '', root: { link: '/' } } });
    const fs = image.mount();
    const write = (path) => failureOf(() => fs.writeFile(path, text('x'), 0));
    const paths = ['/', 'no/file', 'file/file', 'root/new', 'n'.repeat(256), 'a\0b'];
    expect(paths.map(write)).toEqual(['EISDIR', 'ENOENT', 'ENOTDIR', 'ENOTDIR', 'ENAMETOOLONG', 'EINVAL']);
    expect(failureOf(() => fs.remove('lost+found/..'))).toBe('EINVAL');
    expect(failureOf(() => fs.symlink('t'.repeat(KiB), 'link'))).toBe('ENAMETOOLONG');
    expect(failureOf(() => mount(memoryVolume(image.bytes(), { readOnly: true })).mkdir('d'))).toBe('EROFS');
  });
});
