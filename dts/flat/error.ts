import { BoardError } from '../../lib/errors.ts';

export type FdtCause =
  | 'NOTFOUND'
  | 'EXISTS'
  | 'NOSPACE'
  | 'BADOFFSET'
  | 'BADPATH'
  | 'BADPHANDLE'
  | 'TRUNCATED'
  | 'BADMAGIC'
  | 'BADVERSION'
  | 'BADSTRUCTURE'
  | 'BADLAYOUT'
  | 'BADNCELLS'
  | 'BADVALUE'
  | 'BADOVERLAY'
  | 'NOPHANDLES'
  | 'ALIGNMENT';

/** A failure on a blob. The message is libfdt's name for it, such as `FDT_ERR_NOSPACE`, which firmware prints. */
export class FdtError extends BoardError {
  constructor(readonly reason: FdtCause) {
    super(`FDT_ERR_${reason}`, reason === 'NOSPACE' ? 'ENOSPC' : reason === 'NOTFOUND' ? 'ENOENT' : 'EINVAL');
  }
}

/** Runs `work`, and puts `before` and `after` around the name of its `FdtError`, if it has one. */
export function explained<T>(before: string, work: () => T, after = ''): T {
  try {
    return work();
  } catch (thrown) {
    throw thrown instanceof FdtError ? new BoardError(before + thrown.message + after, thrown.code) : thrown;
  }
}

/** The result of a search, or undefined if it ends in `FDT_ERR_NOTFOUND`. */
export function ifFound<T>(search: () => T): T | undefined {
  try {
    return search();
  } catch (thrown) {
    if (thrown instanceof FdtError && thrown.reason === 'NOTFOUND') return undefined;
    throw thrown;
  }
}

export function fail(reason: FdtCause): never {
  throw new FdtError(reason);
}
