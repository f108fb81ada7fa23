import { closeSync, ftruncateSync, mkdirSync, openSync, statSync, writeSync } from 'node:fs';
import { basename, join } from 'node:path';
import { BoardError, onHost } from '../../../lib/errors.ts';
import type { Store, StoreSpec } from '../../../state/store.ts';
import type { Rig } from '../../api/rig.ts';
import { usedChunks } from '../stores.ts';
import type { Journal } from './journal.ts';

/** Writes into `folder` each of the board's image files, and whatever else the run wrote to. Returns their paths. */
export function saveImages(board: Rig, journal: Journal, folder: string): string[] {
  const { storage } = board.firmware;
  const written = new Set(journal.writes.filter(({ kind }) => kind !== 'bookkeeping').map(({ spec }) => spec));
  const withFiles = storage.list().filter(({ spec }) => spec.file !== undefined);
  // A file that the run created may not be there yet at this cut.
  const present = [...written].filter((spec) => spec.held !== 'created' || storage.find(spec));
  const stores = new Set([...withFiles, ...present.map((spec) => storage.open(spec))]);
  const originals = new Set(
    [...stores].map(({ spec }) => (typeof spec.file === 'string' ? identity(spec.file) : undefined)),
  );
  onHost(`cannot create ${folder}`, () => mkdirSync(folder, { recursive: true }));

  const targets = new Map<string, Store>();
  for (const store of stores) {
    let name = fileNameOf(store.spec);
    while (targets.has(join(folder, name))) name = `_${name}`;
    const path = join(folder, name);
    const existing = identity(path);
    if (existing && originals.has(existing)) {
      throw new BoardError(`${path} is one of the board's own images: save to another folder`);
    }
    targets.set(path, store);
  }
  try {
    for (const [path, store] of targets) onHost(`cannot write ${path}`, () => writeSparse(path, store));
  } finally {
    storage.sync();
  }
  return [...targets.keys()];
}

function fileNameOf({ name, file }: StoreSpec): string {
  if (typeof file === 'string') return basename(file);
  return `${name.replace(/^\/|:contents$/g, '').replace(/[^\w@.-]+/g, '-')}.bin`;
}

/** The same for every name of one file. */
function identity(path: string): string | undefined {
  const stats = onHost(`cannot open ${path}`, () => statSync(path, { throwIfNoEntry: false }));
  return stats && `${stats.dev}:${stats.ino}`;
}

function writeSparse(path: string, store: Store): void {
  const descriptor = openSync(path, 'w');
  try {
    ftruncateSync(descriptor, store.size);
    for (const { offset, bytes } of usedChunks(store, 0)) {
      for (let done = 0; done < bytes.length; )
        done += writeSync(descriptor, bytes, done, bytes.length - done, offset + done);
    }
  } finally {
    closeSync(descriptor);
  }
}
