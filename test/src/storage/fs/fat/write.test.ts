import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { encodeUtf8, sameBytes } from '../../../../../lib/bytes.ts';
import { KiB } from '../../../../../lib/numbers.ts';
import { Random } from '../../../../../lib/random.ts';
import { memoryVolume } from '../../../../support/memory-volume.ts';
import { failure, names, readAll } from '../contents.ts';
import { FAT12, FAT16, FAT32, fatImage, mount, testFat } from './images.ts';

const TEXT = Buffer.from('text');
const EMPTY = Buffer.alloc(0);
const NAMES = ['a', '1.23', 'c.txt', 'a long name.one', 'a long name.onetwo', 'é+ü 日本', '.dot', 'x'.repeat(200)];

/** Makes a random change to `fs` and to `model`, a map from path to contents in which a directory is null. */
function randomChange(fs, model, random) {
  const pick = (list) => list[random.below(list.length)];
  const directories = ['', ...[...model.keys()].filter((path) => model.get(path) === null && path.length < 200)];
  const anyPath = () => `${pick(directories)}/${pick(NAMES)}`;
  const below = (path) => [...model.keys()].filter((other) => other.startsWith(`${path}/`));
  const [path, to] = [anyPath(), anyPath()];
  const old = model.get(path);
  const succeeds = (expected, work) => {
    const code = failure(work);
    if (code !== 'ENOSPC') expect(code === undefined, `${work} on ${path}: ${code}`).toBe(expected);
    return code === undefined;
  };
  const action = random.below(10);
  if (action < 5) {
    const data = random.bytes(pick([0, 1, 512, random.below(3000), random.below(40 * KiB)]));
    const offset = pick([0, old?.length ?? 0, random.below(old?.length ?? 0)]);
    if (!succeeds(old !== null, () => fs.writeFile(encodeUtf8(path), data, offset))) return;
    model.set(path, Buffer.concat([(old ?? EMPTY).subarray(0, offset), data]));
  } else if (action < 6) {
    if (succeeds(old === undefined, () => fs.mkdir(encodeUtf8(path)))) model.set(path, null);
  } else if (action < 7) {
    if (succeeds(old !== undefined && below(path).length === 0, () => fs.remove(encodeUtf8(path)))) model.delete(path);
  } else if (path !== to) {
    const replaceable = !model.has(to) || ((old === null) === (model.get(to) === null) && below(to).length === 0);
    const allowed = old !== undefined && replaceable && !to.startsWith(`${path}/`);
    if (!succeeds(allowed, () => fs.rename(encodeUtf8(path), encodeUtf8(to)))) return;
    for (const moved of [path, ...below(path)]) {
      model.set(to + moved.slice(path.length), model.get(moved));
      model.delete(moved);
    }
  }
}

for (const geometry of [FAT12, FAT16, FAT32, ['-S 2048 -s 2 -f 1', 4096]]) {
  testFat(`random changes to ${geometry[0]} pass fsck and read back through mtools`, () => {
    const image = fatImage(geometry);
    const random = new Random(Number(process.env.SEED ?? 1) + geometry[1]);
    const model = new Map();
    for (let round = 0; round < 4; round++) {
      let fs = mount(image.volume);
      for (let step = 0; step < 120; step++) {
        if (random.below(10) === 0) fs = mount(image.volume);
        randomChange(fs, model, random);
      }
      image.checked();
    }
    image.checked('mkdir out; mcopy -s a:/ out');
    const out = join(image.folder, 'out');
    const copied = readdirSync(out, { recursive: true }).map((path) => `/${path}`);
    expect(copied.sort()).toEqual([...model.keys()].sort());
    for (const [path, contents] of model) {
      if (contents === null) expect(statSync(out + path).isDirectory()).toBe(true);
      else {
        expect(sameBytes(readFileSync(out + path), contents), path).toBe(true);
        expect(sameBytes(readAll(mount(image.volume), encodeUtf8(path)), contents), path).toBe(true);
      }
    }
  });
}

testFat('gives the short names that U-Boot gives, and stamps the time', () => {
  const { fs, checked } = fatImage(FAT16);
  const typed = ['new.txt', 'NEW2.TXT', 'a+b', 'a b', ' trail. ', '.x', 'a.b.c', 'longlonglong.text', 'longlong2.text'];
  for (const name of typed) fs.writeFile(name, TEXT, 0);
  expect(checked('mdir a: | sed -n "s/ *4 2023-11-14  22:13 */|/p"').split('\n')).toEqual([
    'NEW      TXT|new.txt',
    'NEW2     TXT|',
    'A_B~1|a+b',
    'AB~1|a b',
    'TRAIL~1|trail',
    'X~1|.x',
    'A~1      C|a.b.c',
    'LONGLO~1 TEX|longlonglong.text',
    'LONGLO~2 TEX|longlong2.text',
    '',
  ]);
});

testFat('a refused change writes nothing', () => {
  const { fs, volume, bytes } = fatImage(FAT12, 'mmd a:dir a:dir/sub; echo old | mcopy - a:file');
  const refusals = [
    ...['a*b', 'a:b', 'a?', '<', '>', '|', '"', 'a\tb', '..', '...', '/'].map((name) => [
      'EINVAL',
      () => fs.writeFile(name, TEXT, 0),
    ]),
    ['ENAMETOOLONG', () => fs.mkdir('x'.repeat(256))],
    ['EINVAL', () => fs.writeFile('file', TEXT, 5)],
    ['EINVAL', () => fs.writeFile('new', TEXT, 1)],
    ['ENOSPC', () => fs.writeFile('file', Buffer.alloc(300 * KiB), 0)],
    ['ENOSPC', () => fs.writeFile('dir/new', Buffer.alloc(300 * KiB), 0)],
    ['EISDIR', () => fs.writeFile('dir', TEXT, 0)],
    ['ENOENT', () => fs.writeFile('none/new', TEXT, 0)],
    ['ENOTDIR', () => fs.mkdir('file/new')],
    ['EEXIST', () => fs.mkdir('DIR')],
    ['ENOTEMPTY', () => fs.remove('dir')],
    ['EINVAL', () => fs.remove('dir/sub/.')],
    ['EINVAL', () => fs.rename('dir', 'dir/sub/dir')],
    ['ENOTDIR', () => fs.rename('dir', 'file')],
    ['EROFS', () => mount(memoryVolume(bytes, { readOnly: true })).remove('file')],
  ];
  for (const [code, work] of refusals) expect(failure(work), String(work)).toBe(code);
  expect(volume.log.filter(({ operation }) => operation === 'write')).toEqual([]);
});

testFat('a file that fills the disk can be replaced', () => {
  const { fs, checked } = fatImage(FAT12);
  const free = Number(checked('mdir a: | grep "bytes free" | tr -dc 0-9'));
  fs.writeFile('all', Buffer.alloc(free, 'a'), 0);
  expect(failure(() => fs.mkdir('more'))).toBe('ENOSPC');
  fs.writeFile('all', Buffer.alloc(free, 'b'), 0);
  expect(checked('mtype a:all')).toBe('b'.repeat(free));
});

testFat('a full fixed root takes a name again once one is removed', () => {
  const { fs, checked } = fatImage(FAT12);
  for (let index = 1; index < 32; index++) fs.writeFile(`${index}.TXT`, TEXT, 0);
  expect(() => fs.writeFile('32.TXT', TEXT, 0)).toThrow('the root directory is full');
  fs.remove('2.TXT');
  fs.writeFile('32.TXT', TEXT, 0);
  expect(checked('mdir -b a: | sed -n 1,3p')).toBe('A:/1.TXT\nA:/32.TXT\nA:/3.TXT\n');
});

testFat('leftovers after the end of a directory stay hidden', () => {
  const { bytes, volume } = fatImage(FAT12);
  bytes.write('STALE   TXT', bytes.lastIndexOf('BOOT       ') + 512);
  for (let index = 1; index < 16; index++) mount(volume).writeFile(`${index}.TXT`, TEXT, 0);
  expect(names(mount(volume), '/')).toHaveLength(15);
});

testFat('a directory grows to 10,000 similar names', () => {
  const { fs, volume, checked } = fatImage(FAT16);
  fs.mkdir('many');
  for (let index = 0; index < 10_000; index++) fs.writeFile(`many/similar name ${index}`, EMPTY, 0);
  expect(mount(volume).list('many')).toHaveLength(10_002);
  expect(checked('mshortname "a:many/similar name 9999"')).toBe('A:/MANY~1/SI~10000\n');
});

testFat('writes data, then each FAT, then the entry', () => {
  const { fs, volume, bytes } = fatImage(FAT16);
  const table = bytes.readUInt16LE(14) * 512;
  const tableSize = bytes.readUInt16LE(22) * 512;
  const root = table + 2 * tableSize;
  fs.writeFile('file', Buffer.alloc(2048), 0);
  const offsets = volume.log.filter(({ operation }) => operation === 'write').map(({ offset }) => offset);
  expect(offsets).toEqual([root + 512 * 32, table, table + tableSize, root]);
});

/** What is on the disk after a cut before each write of `change`, and after the last. */
function afterEachCut(change) {
  const { bytes } = fatImage(FAT12, 'seq 2000 | mcopy - a:file; echo safe | mcopy - a:other; echo new | mcopy - a:new');
  return [0, 1, 2, 3, 4].map((kept) => {
    const volume = memoryVolume(Buffer.from(bytes));
    let left = kept;
    change(mount({ ...volume, write: (offset, data) => left-- > 0 && volume.write(offset, data) }));
    return mount(volume);
  });
}

testFat('after a cut at any write the file can be written again, and its neighbour is whole', () => {
  const changes = [
    (fs) => fs.writeFile('file', TEXT, 0),
    (fs) => fs.writeFile('file', Buffer.alloc(20 * KiB), 0),
    (fs) => fs.remove('file'),
  ];
  for (const fs of changes.flatMap(afterEachCut)) {
    fs.writeFile('file', Buffer.alloc(3000, 'x'), 0);
    expect(readAll(fs, 'file').toString()).toBe('x'.repeat(3000));
    expect(readAll(fs, 'other').toString()).toBe('safe\n');
  }
});

testFat('a cut during a rename leaves the old file or the new one under the name', () => {
  const sizes = afterEachCut((fs) => fs.rename('new', 'file')).map((fs) => readAll(fs, 'file').length);
  expect(sizes).toEqual([8893, 4, 4, 4, 4]);
});
