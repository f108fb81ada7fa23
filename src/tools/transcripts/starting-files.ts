import { readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { join } from 'node:path';
import { attempt, BoardError, onHost } from '../../../lib/errors.ts';
import { MiB } from '../../../lib/numbers.ts';

interface Original {
  readonly source: string;
  readonly stats: Stats;
}

/** What a case's folder starts with: for each relative path, the file or folder that it copies. Parents come first. */
export type StartingFiles = Map<string, Original>;

/** How much of a folder is copied. */
interface Allowance {
  readonly entries: number;
  readonly bytes: number;
}

const SMALL_FOLDER: Allowance = { entries: 1000, bytes: 256 * MiB };
const UNLIMITED: Allowance = { entries: Number.POSITIVE_INFINITY, bytes: Number.POSITIVE_INFINITY };
const NEVER_COPIED = new Set(['.git', 'node_modules']);

/** Less than its size, for a sparse file. The system counts blocks of 512 bytes. */
export const bytesOnDisk = (stats: Stats): number => stats.blocks * 512;

/** Everything below `folder`. */
export function allFiles(folder: string): StartingFiles {
  const names = onHost(`cannot read ${folder}`, () => readdirSync(folder));
  return new Map(names.flatMap((name) => [...walk(join(folder, name), name, [realpathSync(folder)])]));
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
      const allowance = isWanted(name) || statOf(source)?.isFile() ? UNLIMITED : SMALL_FOLDER;
      const found = takeWithin(allowance, walk(source, name, [realpathSync(folder)]));
      if (!found) continue;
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

/** Links are followed, so that no write can reach the original through one. `parents` are real paths, to stop at a loop. */
function* walk(source: string, path: string, parents: readonly string[]): Generator<[path: string, Original]> {
  const stats = statOf(source);
  if (stats?.isFile()) yield [path, { source, stats }];
  if (!stats?.isDirectory()) return;
  const real = realpathSync(source);
  if (parents.includes(real)) return;
  yield [path, { source, stats }];
  for (const name of namesIn(source)) yield* walk(join(source, name), `${path}/${name}`, [...parents, real]);
}

/** Undefined, as soon as that is clear, if there is more than the allowance. */
function takeWithin(allowance: Allowance, entries: Iterable<[string, Original]>): StartingFiles | undefined {
  const files: StartingFiles = new Map();
  let bytes = 0;
  for (const [path, original] of entries) {
    files.set(path, original);
    bytes += bytesOnDisk(original.stats);
    if (files.size > allowance.entries || bytes > allowance.bytes) return undefined;
  }
  return files;
}

function namesIn(folder: string): string[] {
  const names = attempt(() => onHost(folder, () => readdirSync(folder)));
  return names instanceof BoardError ? [] : names.filter((name) => !NEVER_COPIED.has(name));
}

function statOf(path: string): Stats | undefined {
  const stats = attempt(() => onHost(path, () => statSync(path)));
  return stats instanceof BoardError ? undefined : stats;
}
