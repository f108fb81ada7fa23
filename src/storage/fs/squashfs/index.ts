// SquashFS 4.0, as mksquashfs writes it. It can only be read. Start here, where a path leads to an inode, with the
// limits of U-Boot's driver on `.`, `..` and links. image.ts reads the superblock, metadata.ts the packed tables,
// inode.ts the inodes and directories in those, and file.ts a file's data blocks and fragment.
import type { ByteString } from '../../../../lib/bytes.ts';
import { BoardError } from '../../../../lib/errors.ts';
import type { DirectoryEntry, FileInfo, Filesystem, FilesystemFormat, OpenFile } from '../filesystem.ts';
import { notFound, type PathTree, resolvePath } from '../path.ts';
import { SquashFile } from './file.ts';
import { Image } from './image.ts';
import { directoryEntries, type Inode, readInode } from './inode.ts';
import { MetadataTable } from './metadata.ts';

/** U-Boot looks `.` and `..` up like other names, and a SquashFS directory has no such entries. */
const DOTS = /(^|\/)\.\.?(\/|$)/;

/**
 * A link's target as U-Boot follows it, or empty if it cannot. It takes `..` only at the start, and it starts an
 * absolute target from the link's own directory.
 */
function followable(target: ByteString): ByteString {
  const afterLeadingDotDots = target.replace(/^(\.\.(\/|$))+/, '');
  return DOTS.test(afterLeadingDotDots) ? '' : target.replace(/^\/+/, '');
}

export const squashfsFormat: FilesystemFormat = {
  type: 'squashfs',
  mount(volume) {
    const image = Image.open(volume);
    return image && new SquashFilesystem(image);
  },
};

class SquashFilesystem implements Filesystem {
  readonly type = 'squashfs';
  readonly #inodes: MetadataTable;
  readonly #directories: MetadataTable;

  constructor(readonly image: Image) {
    this.#inodes = new MetadataTable(image, image.inodeTable, image.directoryTable);
    this.#directories = new MetadataTable(image, image.directoryTable, image.size);
  }

  list(path: ByteString): DirectoryEntry[] {
    const directory = this.#find(path);
    if (directory.kind !== 'directory') throw new BoardError(`${path}: not a directory`, 'ENOTDIR');
    return Array.from(directoryEntries(this.#directories, directory), ([name, reference]) => {
      const { kind, size } = readInode(this.#inodes, reference);
      return { name, kind, size };
    });
  }

  stat(path: ByteString): FileInfo | undefined {
    const inode = this.#resolve(path);
    return inode && { kind: inode.kind, size: inode.size };
  }

  open(path: ByteString): OpenFile {
    if (path === '' || path.endsWith('/')) throw notFound(path);
    const inode = this.#find(path);
    if (inode.kind === 'directory') throw new BoardError(`${path}: is a directory`, 'EISDIR');
    if (inode.kind !== 'file') throw new BoardError(`${path}: not a regular file`);
    return new SquashFile(this.image, inode);
  }

  #find(path: ByteString): Inode {
    const inode = this.#resolve(path);
    if (!inode) throw notFound(path);
    return inode;
  }

  #resolve(path: ByteString): Inode | undefined {
    const tree: PathTree<Inode> = {
      root: readInode(this.#inodes, this.image.rootInode),
      kind: (inode) => inode.kind,
      lookup: (directory, name) => this.#lookup(directory, name),
      readLink: (link) => (link.kind === 'symlink' ? followable(link.target) : ''),
    };
    return DOTS.test(path) ? undefined : resolvePath(tree, path);
  }

  #lookup(directory: Inode, wanted: ByteString): Inode | undefined {
    if (directory.kind !== 'directory') return undefined;
    for (const [name, reference] of directoryEntries(this.#directories, directory)) {
      if (name === wanted) return readInode(this.#inodes, reference);
    }
    return undefined;
  }
}
