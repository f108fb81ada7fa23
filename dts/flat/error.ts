import { BoardError, type ErrorCode } from '../../lib/errors.ts';

const NUMBERS = {
  NOTFOUND: 1,
  EXISTS: 2,
  NOSPACE: 3,
  BADOFFSET: 4,
  BADPATH: 5,
  BADPHANDLE: 6,
  TRUNCATED: 8,
  BADMAGIC: 9,
  BADVERSION: 10,
  BADSTRUCTURE: 11,
  BADLAYOUT: 12,
  BADNCELLS: 14,
  BADVALUE: 15,
  BADOVERLAY: 16,
  NOPHANDLES: 17,
  ALIGNMENT: 19,
} as const;

export type FdtCause = keyof typeof NUMBERS;

const CODES: Partial<Record<FdtCause, ErrorCode>> = { NOSPACE: 'ENOSPC', NOTFOUND: 'ENOENT' };

/** A failure on a blob. The message holds libfdt's name for it, such as `FDT_ERR_NOSPACE`, which firmware prints. */
export class FdtError extends BoardError {
  constructor(
    readonly reason: FdtCause,
    message = `FDT_ERR_${reason}`,
  ) {
    super(message, CODES[reason] ?? 'EINVAL');
  }

  override get errno(): number {
    return -NUMBERS[this.reason];
  }
}

/** Runs `work`, and puts `before` and `after` around the name of its `FdtError`, if it has one. */
export function explained<T>(before: string, work: () => T, after = ''): T {
  try {
    return work();
  } catch (thrown) {
    throw thrown instanceof FdtError ? new FdtError(thrown.reason, before + thrown.message + after) : thrown;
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
