import { expect, test } from 'vitest';
import { resolvePath, splitPath } from '../../../../src/storage/fs/path.ts';

// An object is a directory, a string a link and a number a file.
const root = { a: { b: { file: 1 }, file: 2, top: '/file' }, file: 3, deep: 'a/b', loop: 'loop', dangling: 'none' };
const tree = {
  root,
  kind: (node) => ({ object: 'directory', string: 'symlink', number: 'file' })[typeof node],
  lookup: (directory, name) => directory[name],
  readLink: (link) => link,
};

test('splitPath drops empty names', () => {
  expect(splitPath('//a/./b/')).toEqual(['a', '.', 'b']);
});

test.each([
  ['', root],
  ['/../.', root],
  ['a//b/./file', 1],
  ['deep/file', 1],
  ['deep/../file', 2],
  ['a/top', 3],
  ['dangling', undefined],
  ['file/..', undefined],
])('resolvePath %j', (path, node) => {
  expect(resolvePath(tree, path)).toBe(node);
});

test('a loop of links is an error', () => {
  expect(() => resolvePath(tree, 'loop')).toThrow('loop: too many levels of symbolic links');
});
