import { spawnSync } from 'node:child_process';
import {
  chmodSync,
  constants,
  copyFileSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  type Stats,
  utimesSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { attempt, onHost } from '../../../lib/errors.ts';
import { MiB } from '../../../lib/numbers.ts';
import { bytesOnDisk, type StartingFiles } from './starting-files.ts';

/** The folder that cases run in. Between two cases only what the first one changed is copied again. */
export class ScratchFolder {
  readonly path = onHost('cannot create a scratch folder', () => mkdtempSync(join(tmpdir(), 'sandboard-')));
  /** For each copy, its source and what it looked like when it was made. */
  readonly #copies = new Map<string, { readonly source: string; readonly stamp: string }>();

  /** Leaves exactly `files` in the folder. */
  reset(files: StartingFiles): void {
    onHost('cannot prepare the scratch folder', () => {
      mkdirSync(this.path, { recursive: true });
      const intact = new Set<string>();
      this.#sweep('', files, intact);
      for (const path of this.#copies.keys()) {
        if (!intact.has(path)) this.#copies.delete(path);
      }
      for (const [path, { source, stats }] of files) {
        if (stats.isDirectory()) mkdirSync(join(this.path, path), { recursive: true });
        else if (!this.#copies.has(path)) this.#copyIn(path, source, stats);
      }
    });
  }

  /** Whether the case has created or changed this file. */
  changed(path: string): boolean {
    const stats = lstatSync(join(this.path, path), { throwIfNoEntry: false });
    return stats !== undefined && stampOf(stats) !== this.#copies.get(path)?.stamp;
  }

  remove(): void {
    rmSync(this.path, { recursive: true, force: true });
  }

  #copyIn(path: string, source: string, stats: Stats): void {
    const target = join(this.path, path);
    const failure = attempt(() => copy(source, target, stats));
    // The case could not have read such a file either.
    if (failure?.code === 'EACCES' || failure?.code === 'ENOENT') return;
    if (failure) throw failure;
    this.#copies.set(path, { source, stamp: stampOf(lstatSync(target)) });
  }

  /** Removes all but the wanted folders and the unchanged copies, whose paths it adds to `intact`. */
  #sweep(folder: string, files: StartingFiles, intact: Set<string>): void {
    chmodSync(join(this.path, folder), 0o700);
    for (const entry of readdirSync(join(this.path, folder), { withFileTypes: true })) {
      const path = folder ? `${folder}/${entry.name}` : entry.name;
      const wanted = files.get(path);
      if (entry.isDirectory()) this.#sweep(path, files, intact);
      if (entry.isDirectory() && wanted?.stats.isDirectory()) continue;
      if (wanted && wanted.source === this.#copies.get(path)?.source && !this.changed(path)) intact.add(path);
      else rmSync(join(this.path, path), { recursive: true });
    }
  }
}

function stampOf({ ino, mode, size, mtimeMs, ctimeMs }: Stats): string {
  return [ino, mode, size, mtimeMs, ctimeMs].join();
}

function copy(source: string, target: string, stats: Stats): void {
  // Node cannot find the holes of a sparse image, and would write them all out.
  const sparse = stats.size - bytesOnDisk(stats) > MiB;
  const copiedWithHoles = sparse && spawnSync('cp', [source, target]).status === 0;
  if (!copiedWithHoles) onHost(`cannot copy ${source}`, () => copyFileSync(source, target, constants.COPYFILE_FICLONE));
  // With a time in the past, even a write in this same tick of the kernel's clock shows.
  utimesSync(target, stats.atime, stats.mtimeMs / 1000 - 1);
}
