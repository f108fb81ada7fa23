// How the failures of a boot are worded and numbered.
import { attempt, BoardError, ERRNO, SilentFailure } from '../../lib/errors.ts';

/** Besides the common causes, those that only a boot reports. */
const BOOT_ERRNO = {
  ...ERRNO,
  ENOEXEC: 8,
  EPROTOTYPE: 91,
  EPROTONOSUPPORT: 93,
  EPFNOSUPPORT: 96,
  EADDRNOTAVAIL: 99,
  ENOMEDIUM: 123,
} as const;

export type BootErrorCode = keyof typeof BOOT_ERRNO;

const ERROR_TEXTS: Partial<Record<BootErrorCode, string>> = {
  EPERM: 'Operation not permitted',
  ENOENT: 'No such file or directory',
  EIO: 'I/O error',
  EINVAL: 'Invalid argument',
  EFBIG: 'File too large',
  EPROTOTYPE: 'Protocol wrong type for socket',
  EPROTONOSUPPORT: 'Protocol not supported',
  EUCLEAN: 'Structure needs cleaning',
  ENOMEDIUM: 'No medium found',
};

/** The negative number that U-Boot prints for a cause. */
export function errnoOf(code: BootErrorCode): number {
  return -BOOT_ERRNO[code];
}

/** The number with its meaning, as in `-2: No such file or directory`. */
export function describeErrno(code: BootErrorCode): string {
  return `${errnoOf(code)}: ${ERROR_TEXTS[code] ?? 'Unknown error'}`;
}

/** Runs `work`. If it fails, `conclusion` is added as the last line of U-Boot's account. */
export function concluding<T>(conclusion: string, work: () => T): T {
  const result = attempt(work);
  if (result instanceof SilentFailure) throw new BoardError(conclusion);
  if (result instanceof BoardError) throw new BoardError(`${result.message}\n${conclusion}`);
  return result;
}
