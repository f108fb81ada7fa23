// ext2, ext3 and ext4, read and written as the Linux kernel's "ext4 Data Structures and Algorithms" has them; the
// layouts use its field names. The journal is neither replayed nor written. Start here. A read goes from tree.ts, which
// finds an inode by its path, to contents.ts. A change is planned in operations.ts, and transaction.ts writes it in the
// order that docs/ext4.md promises. features.ts says which features can be read and written.
import type { ByteString } from '../../../../lib/bytes.ts';
import { formatUuid } from '../../../../lib/uuid.ts';
import type { Volume } from '../../block/volume.ts';
import type {
  DirectoryEntry,
  FileInfo,
  Filesystem,
  FilesystemFormat,
  Lookup,
  MountOptions,
  OpenFile,
} from '../filesystem.ts';
import { openContents } from './contents.ts';
import type { Feature } from './features.ts';
import { Inode } from './inode.ts';
import { Metadata } from './metadata.ts';
import { mkdir, remove, rename, symlink, writeFile } from './operations.ts';
import { hasSuperblock } from './superblock.ts';
import { Transaction } from './transaction.ts';
import { findInode, requireDirectory, requireFile } from './tree.ts';

/** ext2, ext3 and ext4, all of which U-Boot calls ext4. */
export const ext4Format: FilesystemFormat = {
  type: 'ext4',
  mount: (volume, options) => (hasSuperblock(volume) ? new Ext4Filesystem(volume, options) : undefined),
};

class Ext4Filesystem implements Filesystem {
  readonly type = 'ext4';
  readonly uuid: string;
  readonly #volume: Volume;
  readonly #options: MountOptions;
  #cache: Metadata | undefined;

  constructor(volume: Volume, options: MountOptions) {
    this.#volume = volume;
    this.#options = options;
    this.uuid = formatUuid(this.#metadata.superblock.uuid);
  }

  hasFeature(name: Feature): boolean {
    return this.#metadata.superblock.has(name);
  }

  list(path: ByteString): DirectoryEntry[] {
    const entries = requireDirectory(this.#metadata, path).entries();
    return entries.map(({ name, inode }) => ({ name, ...describe(Inode.read(this.#metadata, inode)) }));
  }

  stat(path: ByteString, lookup?: Lookup): FileInfo | undefined {
    const inode = findInode(this.#metadata, path, lookup);
    return inode && describe(inode);
  }

  open(path: ByteString): OpenFile {
    return openContents(this.#metadata, requireFile(this.#metadata, path));
  }

  writeFile(path: ByteString, data: Uint8Array, offset: number): void {
    this.#change((transaction) => writeFile(transaction, path, data, offset));
  }

  mkdir(path: ByteString): void {
    this.#change((transaction) => mkdir(transaction, path));
  }

  remove(path: ByteString): void {
    this.#change((transaction) => remove(transaction, path));
  }

  rename(from: ByteString, to: ByteString): void {
    this.#change((transaction) => rename(transaction, from, to));
  }

  symlink(target: ByteString, path: ByteString): void {
    this.#change((transaction) => symlink(transaction, target, path));
  }

  get #metadata(): Metadata {
    this.#cache ??= new Metadata(this.#volume);
    return this.#cache;
  }

  /** The transaction takes the cache with it, so that later reads see what reached the volume and nothing else. */
  #change(operation: (transaction: Transaction) => void): void {
    const transaction = new Transaction(this.#metadata, Math.floor(this.#options.now()));
    this.#cache = undefined;
    operation(transaction);
    transaction.commit();
  }
}

function describe({ kind, size }: Inode): FileInfo {
  return { kind, size };
}
