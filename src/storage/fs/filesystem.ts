import type { ByteString } from '../../../lib/bytes.ts';
import type { Volume } from '../block/volume.ts';

export type FileKind = 'file' | 'directory' | 'symlink' | 'other';

export interface FileInfo {
  readonly kind: FileKind;
  readonly size: number;
}

export interface DirectoryEntry extends FileInfo {
  readonly name: ByteString;
}

export interface Lookup {
  /** True unless given. Only a filesystem that can make links needs to heed it. */
  readonly followLinks?: boolean;
}

export interface OpenFile {
  readonly size: number;
  /** Fills `into`, which the caller keeps within the file, with one device read for each contiguous run. */
  read(offset: number, into: Uint8Array): void;
}

/**
 * A mounted filesystem. It lives for one command, so what it caches cannot go stale.
 * Paths are relative to the root, with or without a leading slash. Every failure is a `BoardError` with the
 * usual code: ENOENT, ENOTDIR, EISDIR, EEXIST, ENOTEMPTY, ENOSPC, EROFS, EOPNOTSUPP, and EUCLEAN for damage.
 */
export interface Filesystem {
  /** As `fstype` prints it. */
  readonly type: string;
  readonly uuid?: string;
  /** Of an ext filesystem, by the names that `dumpe2fs` prints. */
  hasFeature?(name: 'has_journal' | 'metadata_csum'): boolean;
  /** In the order of the directory, with `.` and `..` where U-Boot lists them. */
  list(path: ByteString): DirectoryEntry[];
  /** Undefined when nothing is there. */
  stat(path: ByteString, lookup?: Lookup): FileInfo | undefined;
  open(path: ByteString): OpenFile;
  /** Creates the file if need be. It keeps its first `offset` bytes and ends after `data`. */
  writeFile?(path: ByteString, data: Uint8Array, offset: number): void;
  mkdir?(path: ByteString): void;
  /** Removes a file, a link or an empty directory. */
  remove?(path: ByteString): void;
  /** `to` is the full new path; a file that is there is replaced. */
  rename?(from: ByteString, to: ByteString): void;
  symlink?(target: ByteString, path: ByteString): void;
}

export interface MountOptions {
  /** The time to stamp on what is written, in seconds since 1970. */
  now(): number;
}

export interface FilesystemFormat {
  readonly type: string;
  /** Undefined when the volume does not carry this format's signature. */
  mount(volume: Volume, options: MountOptions): Filesystem | undefined;
}
