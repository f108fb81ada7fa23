// The one way to fail is to throw a `BoardError`. No function reports a failure as a negative number, a boolean or a
// string: a boolean answers a question, and `undefined` means that a search found nothing. A caller that goes on after
// a failure, as U-Boot often does, says so with `attempt`. Only a command, or a script, has a status.

/** The causes that U-Boot reports by number, as in `ERROR -22`. */
export const ERRNO = {
  EPERM: 1,
  ENOENT: 2,
  EIO: 5,
  E2BIG: 7,
  ENOMEM: 12,
  EACCES: 13,
  EFAULT: 14,
  EBUSY: 16,
  EEXIST: 17,
  ENODEV: 19,
  ENOTDIR: 20,
  EISDIR: 21,
  EINVAL: 22,
  EFBIG: 27,
  ENOSPC: 28,
  EROFS: 30,
  ERANGE: 34,
  ENAMETOOLONG: 36,
  ENOSYS: 38,
  ENOTEMPTY: 39,
  ELOOP: 40,
  ENOMSG: 42,
  ENODATA: 61,
  EBADMSG: 74,
  EOPNOTSUPP: 95,
  ETIMEDOUT: 110,
  EUCLEAN: 117,
} as const;

export type ErrorCode = keyof typeof ERRNO;

/** An expected failure. The message is one line, written for the user, and names the cause. */
export class BoardError extends Error {
  override readonly name = 'BoardError';

  constructor(
    message: string,
    readonly code: ErrorCode = 'EINVAL',
  ) {
    super(message);
  }

  /** The negative number that U-Boot prints for this cause. */
  get errno(): number {
    return -ERRNO[this.code];
  }
}

/** A failure for which the shell prints no line: U-Boot says nothing of it, or has given its account already. */
export class SilentFailure extends BoardError {}

/** For a `catch` that handles expected failures only: bugs and run endings keep travelling. */
export function expectedFailure(thrown: unknown): BoardError {
  if (thrown instanceof BoardError) return thrown;
  throw thrown;
}

/** For a `catch` that goes on only after a failure whose account is complete. Any other keeps travelling. */
export function silentFailure(thrown: unknown): SilentFailure {
  if (thrown instanceof SilentFailure) return thrown;
  throw thrown;
}

/** Runs `work` and returns its expected failure, if any, in place of its result. */
export function attempt<T>(work: () => T): T | BoardError {
  try {
    return work();
  } catch (thrown) {
    return expectedFailure(thrown);
  }
}

/** Runs a call to the host system, and turns its failure into `<action>: <the system's reason>`. */
export function onHost<T>(action: string, call: () => T): T {
  try {
    return call();
  } catch (thrown) {
    if (thrown instanceof BoardError || !(thrown instanceof Error) || !('code' in thrown)) throw thrown;
    const code = String(thrown.code);
    const reason = /^\w+: ([^,]+)/.exec(thrown.message)?.[1] ?? thrown.message;
    throw new BoardError(`${action}: ${reason}`, code in ERRNO ? (code as ErrorCode) : 'EIO');
  }
}
