import type { ByteString } from '../../lib/bytes.ts';
import type { Environment } from './environment.ts';
import type { Entry } from './format.ts';

export interface ImportOptions {
  /** Only these are imported. */
  readonly names?: readonly ByteString[];
  /** Deletes what the import lacks: everything, or those of `names`. */
  readonly replace?: boolean;
  readonly force?: boolean;
}

/** Enters variables one by one; a refused one is reported and skipped. False if an entry has no name. */
export function importEntries(env: Environment, entries: readonly Entry[], options: ImportOptions = {}): boolean {
  const { names = [], replace = false, force = false } = options;
  const { console } = env.machine;
  const missing = new Set(names);
  if (replace && names.length === 0) env.clear();
  for (const [name, value] of entries) {
    if (name === '') return false;
    if (names.length > 0 && !names.includes(name)) continue;
    missing.delete(name);
    const denial = env.update({ name, value, force, typed: false });
    if (denial && value !== undefined) console.println(`himport_r: can't insert "${name}=${value}" into hash table`);
  }
  if (!replace) return true;
  for (const name of missing) {
    const deleted = env.get(name) !== undefined && !env.update({ name, value: undefined, force, typed: false });
    const fate = deleted ? 'not in imported env, deleting it' : 'neither in running nor in imported env';
    console.println(`WARNING: '${name}' ${fate}!`);
  }
  return true;
}
