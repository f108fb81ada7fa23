import { attempt } from '../../../../lib/errors.ts';

export function readAll(fs, path) {
  const file = fs.open(path);
  const bytes = Buffer.alloc(file.size, 0xaa);
  file.read(0, bytes);
  return bytes;
}

export const names = (fs, path) => fs.list(path).map(({ name }) => name);

export const failure = (work) => attempt(work)?.code;

/** Lists and reads what it can of a damaged filesystem, and returns how many calls failed with a `BoardError`. */
export function explore(fs, path = '', depth = 3) {
  const entries = attempt(() => fs.list(path));
  if (!Array.isArray(entries)) return 1;
  let failures = 0;
  for (const { name, kind } of entries.slice(0, 20)) {
    const child = `${path}/${name}`;
    if (kind !== 'directory') failures += failure(() => readStart(fs.open(child))) ? 1 : 0;
    else if (depth > 0 && !name.startsWith('.')) failures += explore(fs, child, depth - 1);
  }
  return failures;
}

const readStart = (file) => file.read(0, Buffer.alloc(Math.min(file.size, 50_000)));
