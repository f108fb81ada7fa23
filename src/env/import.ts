import type { ByteString } from '../../lib/bytes.ts';
import { BoardError, ERRNO } from '../../lib/errors.ts';
import { type Environment, refusalOf } from './environment.ts';
import type { Entry } from './format.ts';

export interface ImportOptions {
  /** Only these are imported. */
  readonly names?: readonly ByteString[];
  /** Deletes what the import lacks: everything, or those of `names`. */
  readonly replace?: boolean;
  readonly force?: boolean;
}

/** Enters variables one by one; a refused one is reported and skipped. An entry with no name ends it, and fails. */
export function importEntries(env: Environment, entries: readonly Entry[], options: ImportOptions = {}): void {
  const { names = [], replace = false, force = false } = options;
  const { console } = env.machine;
  const missing = new Set(names);
  if (replace && names.length === 0) env.clear();
  for (const [name, value] of entries) {
    if (name === '') throw new BoardError(`## Error: Environment import failed: errno = ${ERRNO.EINVAL}`);
    if (names.length > 0 && !names.includes(name)) continue;
    missing.delete(name);
    const refusal = refusalOf(() => env.update({ name, value, force, typed: false }));
    if (refusal && value !== undefined) console.println(`himport_r: can't insert "${name}=${value}" into hash table`);
  }
  if (!replace) return;
  for (const name of missing) {
    const remove = (): void => env.update({ name, value: undefined, force, typed: false });
    const deleted = env.get(name) !== undefined && refusalOf(remove) === undefined;
    const fate = deleted ? 'not in imported env, deleting it' : 'neither in running nor in imported env';
    console.println(`WARNING: '${name}' ${fate}!`);
  }
}
