// The order of the saves in each operation is the order in which they reach the medium.
import { type ByteString, toBytes } from '../../../../lib/bytes.ts';
import { BoardError } from '../../../../lib/errors.ts';
import { notFound, splitPath } from '../path.ts';
import { Directory } from './directory.ts';
import { MAX_NAME_LENGTH } from './entries.ts';
import { damaged, noSpace } from './errors.ts';
import { BODY_SIZE, Inode, MODE, ROOT_INODE } from './inode.ts';
import type { Metadata } from './metadata.ts';
import { dropLink, saveContents, saveDirectory } from './save.ts';
import type { Transaction } from './transaction.ts';
import { findInode, lookupInode, requireDirectory } from './tree.ts';

/** U-Boot makes every file executable. */
const PERMISSIONS = 0o755;
const LINK_PERMISSIONS = 0o777;
const MAX_LINKS = 65000;
const MAX_PATH = 4096;

/** A name in a directory, and what it stands for now. As in U-Boot, no link on the way to it is followed. */
interface Place {
  readonly path: ByteString;
  readonly parent: Directory;
  readonly name: ByteString;
  readonly existing: Inode | undefined;
}

/** Like U-Boot, it replaces a link instead of following it. */
export function writeFile(transaction: Transaction, path: ByteString, data: Uint8Array, offset: number): void {
  const { metadata } = transaction;
  if (!Number.isInteger(offset) || offset < 0) throw new BoardError(`${path}: cannot write at offset ${offset}`);
  const place = locate(metadata, path);
  if (place.existing?.kind === 'directory') throw new BoardError(`${path}: is a directory`, 'EISDIR');
  if (place.existing?.kind === 'file') {
    saveContents(transaction, changeable(place.existing, path), data, offset);
    return;
  }
  changeablePlace(place);
  const inode = transaction.createInode(place.parent.inode, MODE.file | PERMISSIONS);
  saveContents(transaction, inode, data, offset);
  link(transaction, place, inode);
}

export function mkdir(transaction: Transaction, path: ByteString): void {
  const { metadata } = transaction;
  const place = locate(metadata, path);
  if (place.existing) throw new BoardError(`${path}: already exists`, 'EEXIST');
  changeablePlace(place);
  const inode = transaction.createInode(place.parent.inode, MODE.directory | PERMISSIONS);
  saveDirectory(transaction, Directory.create(metadata, inode, place.parent.inode));
  countSubdirectory(metadata, place.parent);
  link(transaction, place, inode);
}

/** Like U-Boot's `ln`, it replaces anything but a directory. */
export function symlink(transaction: Transaction, target: ByteString, path: ByteString): void {
  const { metadata } = transaction;
  if (target === '' || target.includes('\0')) throw new BoardError(`${path}: the link's target is not a path`);
  if (target.length >= Math.min(metadata.superblock.blockSize, MAX_PATH)) {
    throw new BoardError(`${path}: the link's target is too long`, 'ENAMETOOLONG');
  }
  const place = changeablePlace(locate(metadata, path));
  if (place.existing?.kind === 'directory') throw new BoardError(`${path}: is a directory`, 'EISDIR');
  const inode = transaction.createInode(place.parent.inode, MODE.symlink | LINK_PERMISSIONS);
  if (target.length < BODY_SIZE) {
    inode.size = inode.body.write(target, 'latin1');
    transaction.saveInode(inode);
  } else {
    saveContents(transaction, inode, toBytes(target), 0);
  }
  link(transaction, place, inode);
}

export function remove(transaction: Transaction, path: ByteString): void {
  const { parent, name, existing } = changeablePlace(locate(transaction.metadata, path));
  if (!existing) throw notFound(path);
  if (existing.kind === 'directory') {
    checkEmpty(transaction.metadata, existing, path);
    discountSubdirectory(parent);
  }
  parent.remove(name);
  saveDirectory(transaction, parent);
  dropLink(transaction, existing);
}

export function rename(transaction: Transaction, from: ByteString, to: ByteString): void {
  const { metadata } = transaction;
  const source = changeablePlace(locate(metadata, from));
  const inode = source.existing;
  if (!inode) throw notFound(from);
  const target = changeablePlace(locate(metadata, to));
  if (target.existing?.number === inode.number) return;
  // Two copies of one directory would undo each other's changes.
  const oldParent = source.parent.inode.number === target.parent.inode.number ? target.parent : source.parent;
  if (inode.kind === 'directory') {
    checkOutside(metadata, target.parent, inode, to);
    moveDirectory(transaction, new Directory(metadata, inode), target);
    discountSubdirectory(oldParent);
  } else {
    if (target.existing?.kind === 'directory') throw new BoardError(`${to}: is a directory`, 'EISDIR');
    // For a moment the file has both names, and a power cut may leave it so.
    inode.links = Math.min(inode.links, MAX_LINKS) + 1;
    transaction.saveInode(inode);
    link(transaction, target, inode);
  }
  oldParent.remove(source.name);
  saveDirectory(transaction, oldParent);
  if (inode.kind !== 'directory') dropLink(transaction, inode);
}

function moveDirectory(transaction: Transaction, directory: Directory, target: Place): void {
  const { path } = target;
  const changesParent = directory.parent !== target.parent.inode.number;
  if (!target.existing) countSubdirectory(transaction.metadata, target.parent);
  else if (target.existing.kind === 'directory') checkEmpty(transaction.metadata, target.existing, path);
  else throw new BoardError(`${path}: not a directory`, 'ENOTDIR');
  link(transaction, target, directory.inode);
  if (!changesParent) return;
  directory.setParent(target.parent.inode);
  saveDirectory(transaction, directory);
}

function link(transaction: Transaction, { parent, name, existing }: Place, inode: Inode): void {
  if (existing) parent.redirect(name, inode);
  else parent.add(name, inode);
  saveDirectory(transaction, parent);
  if (existing) dropLink(transaction, existing);
}

const isDot = (name: ByteString): boolean => name === '.' || name === '..';

function locate(metadata: Metadata, path: ByteString): Place {
  const names = splitPath(path);
  const name = names.pop() ?? '.';
  if (name.length > MAX_NAME_LENGTH) throw new BoardError(`${path}: the name is too long`, 'ENAMETOOLONG');
  const parent = requireDirectory(metadata, `/${names.join('/')}`, { followLinks: false });
  return {
    path,
    parent,
    name,
    existing: isDot(name) ? findInode(metadata, path) : lookupInode(metadata, parent, name),
  };
}

function changeablePlace(place: Place): Place {
  const { path, parent, name, existing } = place;
  if (isDot(name) || name.includes('\0')) throw new BoardError(`${path}: not a name that can be made or removed`);
  changeable(parent.inode, `the directory of ${path}`);
  if (existing) changeable(existing, path);
  return place;
}

function changeable(inode: Inode, what: ByteString): Inode {
  for (const flag of ['immutable', 'append-only'] as const) {
    if (inode.has(flag)) throw new BoardError(`${what} is ${flag}`, 'EPERM');
  }
  for (const feature of ['encrypt', 'casefold', 'verity'] as const) {
    if (inode.has(feature)) throw new BoardError(`cannot change ${what}, which has ${feature}`, 'EOPNOTSUPP');
  }
  return inode;
}

function checkEmpty(metadata: Metadata, inode: Inode, path: ByteString): void {
  if (new Directory(metadata, inode).entries().some(({ name }) => !isDot(name))) {
    throw new BoardError(`${path}: the directory is not empty`, 'ENOTEMPTY');
  }
}

function checkOutside(metadata: Metadata, start: Directory, moved: Inode, path: ByteString): void {
  const seen = new Set<number>();
  for (let { inode } = start; inode.number !== ROOT_INODE; ) {
    if (inode.number === moved.number) throw new BoardError(`${path}: cannot move a directory into itself`);
    if (seen.has(inode.number) || inode.kind !== 'directory') {
      throw damaged(`the parents of directory ${start.inode.number} do not lead to the root`);
    }
    seen.add(inode.number);
    inode = Inode.read(metadata, new Directory(metadata, inode).parent);
  }
}

/** With `dir_nlink`, a link count of 1 stands for more subdirectories than can be counted. */
function countSubdirectory(metadata: Metadata, { inode, blocks }: Directory): void {
  if (inode.links === 1) return;
  if (inode.links < MAX_LINKS) inode.links++;
  else if (metadata.superblock.has('dir_nlink') && blocks.isIndexed) inode.links = 1;
  else throw noSpace('the directory has too many subdirectories');
}

function discountSubdirectory({ inode }: Directory): void {
  if (inode.links > 2) inode.links--;
}
