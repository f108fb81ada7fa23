import type { ByteString } from '../../../../lib/bytes.ts';
import { BoardError } from '../../../../lib/errors.ts';
import type { Lookup } from '../filesystem.ts';
import { notFound, resolvePath } from '../path.ts';
import { readLink } from './contents.ts';
import { Directory } from './directory.ts';
import { damaged } from './errors.ts';
import { Inode, ROOT_INODE } from './inode.ts';
import type { Metadata } from './metadata.ts';

export function lookupInode(metadata: Metadata, directory: Directory, name: ByteString): Inode | undefined {
  const number = directory.lookup(name);
  return number === undefined ? undefined : Inode.read(metadata, number);
}

export function findInode(
  metadata: Metadata,
  path: ByteString,
  { followLinks = true }: Lookup = {},
): Inode | undefined {
  const root = Inode.read(metadata, ROOT_INODE);
  if (root.kind !== 'directory') throw damaged('its root is not a directory');
  return resolvePath(
    {
      root,
      kind: ({ kind }) => (kind === 'symlink' && !followLinks ? 'other' : kind),
      lookup: (parent, name) => lookupInode(metadata, new Directory(metadata, parent), name),
      readLink: (link) => readLink(metadata, link),
    },
    path,
  );
}

export function requireDirectory(metadata: Metadata, path: ByteString, lookup?: Lookup): Directory {
  const inode = findInode(metadata, path, lookup);
  if (!inode) throw notFound(path);
  if (inode.kind !== 'directory') throw new BoardError(`${path}: not a directory`, 'ENOTDIR');
  return new Directory(metadata, inode);
}

export function requireFile(metadata: Metadata, path: ByteString): Inode {
  const inode = findInode(metadata, path);
  if (!inode) throw notFound(path);
  if (inode.kind === 'directory') throw new BoardError(`${path}: is a directory`, 'EISDIR');
  if (inode.kind !== 'file') throw new BoardError(`${path}: not a regular file`, 'EINVAL');
  return inode;
}
