import { readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { join } from 'node:path';
import { attempt, BoardError, onHost } from '../../../lib/errors.ts';
import { MiB } from '../../../lib/numbers.ts';

/** What a case's folder starts with: for each relative path, the file or folder that it copies. Parents come first. */
export type StartingFiles = Map<string, { readonly source: string; readonly stats: Stats }>;

interface Allowance {
  entries: number;
  bytes: number;
}

const SMALL_FOLDER: Readonly<Allowance> = { entries: 1000, bytes: 256 * MiB };
const NEVER_COPIED = new Set(['.git', 'node_modules']);

/** Everything below `folder`. */
export function allFiles(folder: string): StartingFiles {
  const files: StartingFiles = new Map();
  const unlimited = { entries: Number.POSITIVE_INFINITY, bytes: Number.POSITIVE_INFINITY };
  for (const name of onHost(`cannot read ${folder}`, () => readdirSync(folder))) {
    collect(join(folder, name), name, files, unlimited, [realpathSync(folder)]);
  }
  return files;
}

/**
 * The files of folders that the user did not choose for this, and which may hold a whole build tree. So a large
 * folder comes along only if `isWanted`. A later folder's file replaces an earlier one's.
 */
export function nearbyFiles(folders: readonly string[], isWanted: (name: string) => boolean): StartingFiles {
  const files: StartingFiles = new Map();
  for (const folder of new Set(folders)) {
    for (const name of namesIn(folder)) {
      const source = join(folder, name);
      const unlimited = isWanted(name) || statOf(source)?.isFile();
      const allowance = unlimited ? { entries: Number.POSITIVE_INFINITY, bytes: Number.POSITIVE_INFINITY } : undefined;
      const found: StartingFiles = new Map();
      if (!collect(source, name, found, allowance ?? { ...SMALL_FOLDER }, [realpathSync(folder)])) continue;
      const rival = files.get(name);
      if (rival && rival.stats.isFile() !== found.get(name)?.stats.isFile()) continue;
      for (const [path, entry] of found) files.set(path, entry);
    }
  }
  return files;
}

/** Adds one file, and the folders that lead to it. A missing file leaves only those. */
export function addFile(files: StartingFiles, path: string, source: string): void {
  const parents = path.split('/').slice(0, -1);
  for (const depth of parents.keys()) {
    const parent = join(source, ...parents.slice(depth).map(() => '..'));
    const stats = statOf(parent);
    if (stats) files.set(parents.slice(0, depth + 1).join('/'), { source: parent, stats });
  }
  const stats = statOf(source);
  if (stats?.isFile()) files.set(path, { source, stats });
}

/** Links are followed, so that no write can reach the original through one. False if the allowance ran out. */
function collect(source: string, path: string, files: StartingFiles, left: Allowance, parents: string[]): boolean {
  const stats = statOf(source);
  if (!stats || !(stats.isFile() || stats.isDirectory())) return true;
  left.bytes -= stats.blocks * 512;
  if (--left.entries < 0 || left.bytes < 0) return false;
  if (stats.isFile()) return Boolean(files.set(path, { source, stats }));
  const real = realpathSync(source);
  if (parents.includes(real)) return true;
  files.set(path, { source, stats });
  return namesIn(source).every((name) =>
    collect(join(source, name), `${path}/${name}`, files, left, [...parents, real]),
  );
}

function namesIn(folder: string): string[] {
  const names = attempt(() => onHost(folder, () => readdirSync(folder)));
  return names instanceof BoardError ? [] : names.filter((name) => !NEVER_COPIED.has(name));
}

function statOf(path: string): Stats | undefined {
  const stats = attempt(() => onHost(path, () => statSync(path)));
  return stats instanceof BoardError ? undefined : stats;
}
