// The table under "Layers" in docs/architecture.md is the rule. This checks every import against it, types included.
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './support/command.ts';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');

const LAYERS_SECTION = read('docs/architecture.md')
  .split(/^## /m)
  .find((section) => section.startsWith('Layers\n'));
const LAYERS = Array.from(LAYERS_SECTION.matchAll(/^\| `([^`]+)` /gm), ([, path]) => path);

/** Packages that only some layers may import. */
const OWNERS = {
  blessed: ['src/ui/'],
  yargs: ['src/cli/'],
  'yargs-parser': ['src/cli/'],
  'node:process': ['src/ui/', 'src/cli/'],
};

const FILES = JSON.parse(read('tsconfig.json'))
  .include.flatMap((top) => readdirSync(join(ROOT, top), { recursive: true }).map((path) => `${top}/${path}`))
  .filter((path) => path.endsWith('.ts'));

const IMPORT = /(?:\bfrom |^import |\bimport\()'([^']+)'/gm;
const specifiersIn = (file) => Array.from(read(file).matchAll(IMPORT), ([, specifier]) => specifier);

/** For each source file, the source files that it imports. */
const IMPORTS = new Map(
  FILES.map((file) => {
    const relative = specifiersIn(file).filter((specifier) => /^\..*\.ts$/.test(specifier));
    return [file, relative.map((specifier) => posix.join(posix.dirname(file), specifier))];
  }),
);

const layerOf = (file) => LAYERS.findIndex((layer) => file.startsWith(layer));

test('every source file is in a layer, and every layer has files', () => {
  expect(FILES.filter((file) => layerOf(file) < 0)).toEqual([]);
  expect(LAYERS.filter((layer) => !FILES.some((file) => file.startsWith(layer)))).toEqual([]);
});

test('a layer imports only from those above it', () => {
  const downwards = [...IMPORTS].flatMap(([file, imported]) =>
    imported.filter((other) => layerOf(other) > layerOf(file)).map((other) => `${file} imports ${other}`),
  );
  expect(downwards).toEqual([]);
});

test('the packages of the terminal and the command line stay in their layers', () => {
  const strays = FILES.flatMap((file) =>
    specifiersIn(file)
      .filter((specifier) => OWNERS[specifier.split('/')[0]]?.every((layer) => !file.startsWith(layer)))
      .map((specifier) => `${file} imports ${specifier}`),
  );
  expect(strays).toEqual([]);
});

test('no file imports itself through others', () => {
  const cycles = [];
  const done = new Set();
  const visit = (file, path) => {
    if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file].join(' -> '));
    if (path.includes(file) || done.has(file)) return;
    for (const other of IMPORTS.get(file)) visit(other, [...path, file]);
    done.add(file);
  };
  for (const file of FILES) visit(file, []);
  expect(cycles).toEqual([]);
});
