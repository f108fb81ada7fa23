import { describe, expect } from 'vitest';
import { KiB } from '../../../../../lib/numbers.ts';
import { memoryVolume } from '../../../../support/memory-volume.ts';
import { ext4Test, makeImage, mount, noise, readFile } from './images.ts';

const [OLD, NEW] = [noise(20 * KiB, 1), noise(30 * KiB, 2)];
const STATE = KiB + 0x3a;
const longName = (index) => `d/${index}`.padEnd(250, 'n');

/** Each image that a cut during `operation` can leave: all writes up to a flush, and then any one more. */
function* cuts(bytes, operation) {
  const steps = [[]];
  const volume = memoryVolume(Buffer.from(bytes));
  const write = (offset, data) => steps.at(-1).push({ offset, data: Buffer.from(data) });
  operation(mount({ ...volume, write, flush: () => steps.push([]) }));
  const flushed = Buffer.from(bytes);
  for (const step of steps) {
    for (const { offset, data } of step) yield Buffer.from(flushed).fill(data, offset, offset + data.length);
    for (const { offset, data } of step) flushed.set(data, offset);
  }
}

function describeFile(fs, path) {
  if (!fs.stat(path)) return 'missing';
  const bytes = readFile(fs, path);
  return bytes.equals(OLD) ? 'old' : bytes.equals(NEW) ? 'new' : `${bytes.length} other bytes`;
}

/** What the cuts leave at `paths`, in order. Further writes, which take all free space, must not disturb it. */
function outcomes(bytes, operation, ...paths) {
  const seen = new Set();
  for (const cut of cuts(bytes, operation)) {
    const fs = mount(memoryVolume(cut));
    const state = () => paths.map((path) => describeFile(fs, path)).join();
    const before = state();
    expect(() => {
      for (let index = 0; ; index++) fs.writeFile(`filler${index}`, noise(40 * KiB), 0);
    }).toThrow('no space left');
    expect(state()).toBe(before);
    seen.add(before);
  }
  return [...seen];
}

describe.each(['ext2', 'ext4'])('a power cut on %s', (type) => {
  const make = (files) => makeImage(`-t ${type} -b 1024 -N 32 -O ^has_journal,^resize_inode`, { size: '256K', files });

  ext4Test('leaves a file old or new', () => {
    const bytes = make({ a: OLD, b: NEW }).bytes();
    expect(outcomes(bytes, (fs) => fs.writeFile('a', NEW, 0), 'a')).toEqual(['old', 'new']);
    expect(outcomes(bytes, (fs) => fs.writeFile('c', NEW, 0), 'c')).toEqual(['missing', 'new']);
    expect(outcomes(bytes, (fs) => fs.remove('a'), 'a')).toEqual(['old', 'missing']);
    expect(outcomes(bytes, (fs) => fs.rename('b', 'a'), 'a', 'b')).toEqual(['old,new', 'new,new', 'new,missing']);
  });

  ext4Test('can leave it empty when there is no room for both', () => {
    const image = make({ a: OLD });
    const free = Number(/Free blocks: +(\d+)/.exec(image.debugfs('stats -h'))[1]);
    image.mount().writeFile('ballast', noise((free - 20) * KiB), 0);
    expect(outcomes(image.bytes(), (fs) => fs.writeFile('a', NEW, 0), 'a')).toEqual(['old', '0 other bytes', 'new']);
  });

  ext4Test('loses no name while a directory gets its index', () => {
    const bytes = make({ [longName(0)]: OLD, [longName(1)]: OLD, [longName(2)]: OLD }).bytes();
    const found = outcomes(bytes, (fs) => fs.writeFile(longName(3), NEW, 0), ...[0, 1, 2, 3].map(longName));
    expect(found).toEqual(['old,old,old,missing', 'old,old,old,new']);
  });

  ext4Test('is either clean or marked for e2fsck', () => {
    const image = make({ a: OLD });
    const marked = [];
    for (const cut of cuts(image.bytes(), (fs) => fs.writeFile('a', NEW, 0))) {
      image.volume.write(0, cut);
      marked.push(cut[STATE] === 0);
      if (!marked.at(-1)) expect(image.complaints()).toBe('');
    }
    expect([marked[0], marked.at(-2), marked.at(-1)]).toEqual([false, true, false]);
  });
});
