import type { ByteString } from '../../../lib/bytes.ts';
import { formatUuid } from '../../../lib/uuid.ts';
import type { Volume } from '../../disk/volume.ts';
import type { DirectoryEntry, FileInfo, Filesystem, FilesystemFormat, OpenFile } from '../filesystem.ts';
import { openContents } from './contents.ts';
import { Inode } from './inode.ts';
import { Metadata } from './metadata.ts';
import { hasSuperblock } from './superblock.ts';
import { findInode, requireDirectory, requireFile } from './tree.ts';

/** ext2, ext3 and ext4, all of which U-Boot calls ext4. */
export const ext4Format: FilesystemFormat = {
  type: 'ext4',
  mount: (volume) => (hasSuperblock(volume) ? new Ext4Filesystem(volume) : undefined),
};

class Ext4Filesystem implements Filesystem {
  readonly type = 'ext4';
  readonly uuid: string;
  #metadata: Metadata;

  constructor(volume: Volume) {
    this.#metadata = new Metadata(volume);
    this.uuid = formatUuid(this.#metadata.superblock.uuid);
  }

  list(path: ByteString): DirectoryEntry[] {
    const entries = requireDirectory(this.#metadata, path).entries();
    return entries.map(({ name, inode }) => ({ name, ...describe(Inode.read(this.#metadata, inode)) }));
  }

  stat(path: ByteString): FileInfo | undefined {
    const inode = findInode(this.#metadata, path);
    return inode && describe(inode);
  }

  open(path: ByteString): OpenFile {
    return openContents(this.#metadata, requireFile(this.#metadata, path));
  }
}

function describe({ kind, size }: Inode): FileInfo {
  return { kind, size };
}
