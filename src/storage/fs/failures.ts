import { posix } from 'node:path';
import type { ByteString } from '../../../lib/bytes.ts';
import { attempt, BoardError, ERRNO, type ErrorCode } from '../../../lib/errors.ts';
import { WARNING } from '../../../lib/events.ts';
import type { Machine } from '../../console/machine.ts';
import type { Filesystem } from './filesystem.ts';
import { splitPath } from './path.ts';

/** What was being done when a filesystem failed. */
export interface Attempted {
  readonly mount: { readonly filesystem: Filesystem };
  readonly action: 'read' | 'list' | 'write' | 'mkdir' | 'remove' | 'rename' | 'link';
  readonly path: ByteString;
  /** Of a write. */
  readonly length?: number;
}

/** Damage and limits: a user could not guess these, so their cause is printed. */
const SPOKEN: readonly ErrorCode[] = ['EUCLEAN', 'EIO', 'EOPNOTSUPP', 'EROFS', 'ENOSPC', 'EFBIG', 'EFAULT', 'EACCES'];

/** What U-Boot's driver prints for a failure: empty if it is known to print nothing, undefined if it has no words. */
type Wording = (error: BoardError, attempted: Attempted) => ByteString | undefined;

const fatWording: Wording = ({ code }, { mount: { filesystem }, action, path, length }) => {
  if (action !== 'write' && action !== 'mkdir' && action !== 'remove') return undefined;
  const name = splitPath(path).at(-1);
  if (name === undefined) return action === 'remove' ? 'Error: cannot remove root' : undefined;
  if (code === 'ENOENT' || code === 'ENOTDIR') {
    const parent = posix.dirname(path);
    const kind = filesystem.stat(parent)?.kind;
    const missing = kind === 'directory' ? name : parent;
    const errno = kind === 'file' ? -ERRNO.ENOTDIR : -ERRNO.ENOENT;
    return `${missing}: doesn't exist (${errno})`;
  }
  if (code === 'EEXIST') return `${name}: already exists`;
  if (code === 'ENOTEMPTY') return `Error: directory is not empty: ${filesystem.list(path).length}`;
  if (code === 'ENOSPC' && length) return `Error: no space left: ${length}\nError: writing contents`;
  return /["*:<>?\\|]/.test(name) ? `FAT: illegal filename (${name})` : undefined;
};

const EXT4_REASONS: Partial<Record<ErrorCode, string>> = {
  ENOENT: 'Invalid path',
  ENOTDIR: '',
  EISDIR: 'It is a Directory',
  ENOSPC: 'Not enough space on partition !!!',
};

const ext4Wording: Wording = ({ code }, { action }) => {
  const reason = EXT4_REASONS[code];
  if (reason === undefined) return undefined;
  if (action === 'write') return `${reason}\n** Error ext4fs_write() **`.trimStart();
  return action === 'link' ? reason : undefined;
};

const squashfsWording: Wording = ({ code }, { mount: { filesystem }, action, path }) => {
  if (code === 'EROFS') return '';
  if (code === 'EISDIR') return "Unable to recover entry's size.";
  if (code !== 'ENOENT' && code !== 'ENOTDIR') return undefined;
  const hasParent = filesystem.stat(path.replace(/[^/]*$/, ''))?.kind === 'directory';
  return action !== 'list' && hasParent ? 'File not found.' : '** Cannot find directory. **';
};

const hostWording: Wording = ({ code }, { action, path }) =>
  action === 'write' && !SPOKEN.includes(code) ? `** Unable to write file ${path} **` : undefined;

/** By the type of filesystem. The command's own message comes after these. */
const WORDINGS: Readonly<Record<string, Wording>> = {
  fat: fatWording,
  ext4: ext4Wording,
  squashfs: squashfsWording,
  sandbox: hostWording,
};

/**
 * Prints U-Boot's words for a failure, or else its cause if that is damage or a limit.
 * An everyday failure that U-Boot is silent about, such as a missing file, becomes a warning.
 */
export function reportFailure({ console, events }: Machine, error: BoardError, attempted?: Attempted): void {
  const { code, message } = error;
  const worded = attempted && driverWords(error, attempted);
  const text = worded ?? (SPOKEN.includes(code) ? message : '');
  if (text) console.println(text);
  else events.emit(WARNING, { rule: 'file-error', message, fix: 'Check the device, the partition and the path.' });
}

/** A wording may look at the filesystem again. If that fails too, its failure is the one to print. */
function driverWords(error: BoardError, attempted: Attempted): ByteString | undefined {
  const words = attempt(() => WORDINGS[attempted.mount.filesystem.type]?.(error, attempted));
  return words instanceof BoardError ? words.message : words;
}
