import { lstatSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { join, posix } from 'node:path';
import { describe, expect } from 'vitest';
import { Random } from '../../../../../lib/random.ts';
import { sh } from '../../../../support/tools.ts';
import { ext4Test, failureOf, LAYOUTS, makeImage, noise, readFile } from './images.ts';

const SEED = Number(process.env.SEED ?? 1);
const DIRECTORY = null;

/** What the filesystem should hold: bytes, `{ link }` or `DIRECTORY` by path. Each method returns the error it expects. */
class Model extends Map {
  below = (path) => [...this.keys()].filter((other) => other.startsWith(`${path}/`));

  writeFile(path, data, offset) {
    if (this.get(path) === DIRECTORY) return 'EISDIR';
    this.set(path, Buffer.concat([Buffer.concat([this.get(path) ?? noise(0)], offset), data]));
  }

  mkdir(path) {
    if (this.has(path)) return 'EEXIST';
    this.set(path, DIRECTORY);
  }

  symlink(link, path) {
    if (this.get(path) === DIRECTORY) return 'EISDIR';
    this.set(path, { link });
  }

  remove(path) {
    if (this.below(path).length > 0) return 'ENOTEMPTY';
    if (!this.delete(path)) return 'ENOENT';
  }

  rename(from, to) {
    if (!this.has(from)) return 'ENOENT';
    if (from === to) return;
    if (to.startsWith(`${from}/`)) return 'EINVAL';
    const [movesDirectory, ontoDirectory] = [this.get(from) === DIRECTORY, this.get(to) === DIRECTORY];
    if (this.has(to) && movesDirectory !== ontoDirectory) return ontoDirectory ? 'EISDIR' : 'ENOTDIR';
    if (this.below(to).length > 0) return 'ENOTEMPTY';
    for (const path of [from, ...this.below(from)]) {
      this.set(to + path.slice(from.length), this.get(path));
      this.delete(path);
    }
  }
}

function randomOperation(random, model) {
  const pick = (list) => list[random.below(list.length)];
  const paths = [...model.keys()];
  const directories = paths.filter((path) => model.get(path) === DIRECTORY && path.length < 1000);
  const fresh = () =>
    posix.join(pick(['', pick(directories) ?? '']), `${random.below(1000)}`.padEnd(pick([1, 30, 255]), 'n'));
  const any = () => (random.below(2) ? (pick(paths) ?? fresh()) : fresh());
  const size = () => random.below(pick([1, 200, 5000, 300_000]));
  const path = any();
  const write = () => [
    model.get(path)?.link ? 'remove' : 'writeFile',
    path,
    noise(size(), random.uint32()),
    pick([0, size()]),
  ];
  return pick([
    write,
    write,
    () => ['mkdir', path],
    () => ['symlink', 'target'.padEnd(pick([6, 59, 60, 900]), 't'), path],
    () => ['remove', path],
    () => ['rename', pick(paths) ?? path, path],
  ])();
}

function readHostTree(root) {
  const read = (path) => {
    const stats = lstatSync(path);
    return stats.isDirectory() ? DIRECTORY : stats.isSymbolicLink() ? { link: readlinkSync(path) } : readFileSync(path);
  };
  const paths = readdirSync(root, { recursive: true }).filter((path) => path !== 'lost+found');
  return new Map(paths.map((path) => [path, read(join(root, path))]));
}

const same = (a, b) => (Buffer.isBuffer(a) ? Buffer.isBuffer(b) && a.equals(b) : a?.link === b?.link);

describe.each(Object.entries(LAYOUTS))('%s', (name, options) => {
  ext4Test('random operations match a model, e2fsck and debugfs', () => {
    const random = new Random(SEED * 1000 + name.length);
    const files = {
      a: DIRECTORY,
      'a/b': DIRECTORY,
      c: DIRECTORY,
      'a/b/tiny': noise(30),
      'a/small': noise(100),
      big: noise(70_000),
    };
    const image = makeImage(options, { size: '32M', files });
    const model = new Model(Object.entries(files));
    const fs = image.mount();
    for (let step = 1; step <= 240; step++) {
      const [operation, ...args] = randomOperation(random, model);
      expect(
        failureOf(() => fs[operation](...args)),
        `step ${step}: ${operation}`,
      ).toBe(model[operation](...args));
      if (step % 80 === 0) expect(image.complaints(), `step ${step}`).toBe('');
    }
    sh(image.folder, 'mkdir out; debugfs -R "rdump / out" image');
    const dumped = readHostTree(join(image.folder, 'out'));
    expect([...dumped.keys()].sort()).toEqual([...model.keys()].sort());
    for (const [path, contents] of model) {
      expect(same(contents, dumped.get(path)), path).toBe(true);
      if (Buffer.isBuffer(contents)) expect(readFile(fs, path).equals(contents), path).toBe(true);
    }
  });
});
