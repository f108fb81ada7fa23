import { type ByteString, toByteString } from '../../../../lib/bytes.ts';
import { u16le, u32le, u64le } from '../../../../lib/record.ts';
import { damaged } from './image.ts';
import type { Cursor, MetadataTable } from './metadata.ts';

// Every inode begins with this header. What follows it depends on its type.
const INODE_HEADER = { inodeType: u16le(0) };
const INODE_HEADER_SIZE = 16;

const DIRECTORY = { startBlock: u32le(0), fileSize: u16le(8), offset: u16le(10) };
const DIRECTORY_SIZE = 16;

const LONG_DIRECTORY = { fileSize: u32le(4), startBlock: u32le(8), offset: u16le(18) };
const LONG_DIRECTORY_SIZE = 24;

const FILE = { startBlock: u32le(0), fragment: u32le(4), offset: u32le(8), fileSize: u32le(12) };
const FILE_SIZE = 16;

const LONG_FILE = { startBlock: u64le(0), fileSize: u64le(8), fragment: u32le(28), offset: u32le(32) };
const LONG_FILE_SIZE = 40;

const SYMLINK = { symlinkSize: u32le(4) };
const SYMLINK_SIZE = 8;

// A directory is groups of entries. Each group has a header, and its inodes are all in one metadata block.
// `count` and `size` are stored as one less than they are.
const GROUP_HEADER = { count: u32le(0), startBlock: u32le(4) };
const GROUP_HEADER_SIZE = 12;

const ENTRY = { offset: u16le(0), size: u16le(6) };
const ENTRY_SIZE = 8;

/** A reference to an inode is the position of its metadata block times this, plus its offset in the block. */
const REFERENCE_UNIT = 0x10000;

const TYPE = { directory: 1, file: 2, symlink: 3, longDirectory: 8, longFile: 9, longSymlink: 10, last: 14 };
const NO_FRAGMENT = 0xffffffff;
const LONGEST_LINK = 4096;
const MOST_ENTRIES_PER_HEADER = 256;
/** The size of a directory counts three bytes for `.` and `..`, which are not stored. */
const EMPTY_DIRECTORY_SIZE = 3;

export interface DirectoryInode {
  readonly kind: 'directory';
  readonly size: number;
  readonly block: number;
  readonly offset: number;
}

export interface FileInode {
  readonly kind: 'file';
  readonly size: number;
  readonly dataStart: number;
  /** Where the end of the file is, if it shares a block with the ends of others. */
  readonly fragment: { readonly index: number; readonly offset: number } | undefined;
  /** Reads on into the lengths of the data blocks. */
  readonly blockList: Cursor;
}

export type Inode =
  | DirectoryInode
  | FileInode
  | { readonly kind: 'symlink'; readonly size: number; readonly target: ByteString }
  | { readonly kind: 'other'; readonly size: 0 };

export function readInode(inodes: MetadataTable, reference: number): Inode {
  const next = inodes.cursor(Math.floor(reference / REFERENCE_UNIT), reference % REFERENCE_UNIT);
  const type = INODE_HEADER.inodeType.read(next(INODE_HEADER_SIZE));
  switch (type) {
    case TYPE.directory:
      return directory(DIRECTORY, next(DIRECTORY_SIZE));
    case TYPE.longDirectory:
      return directory(LONG_DIRECTORY, next(LONG_DIRECTORY_SIZE));
    case TYPE.file:
      return file(FILE, next(FILE_SIZE), next);
    case TYPE.longFile:
      return file(LONG_FILE, next(LONG_FILE_SIZE), next);
    case TYPE.symlink:
    case TYPE.longSymlink: {
      const size = SYMLINK.symlinkSize.read(next(SYMLINK_SIZE));
      if (size > LONGEST_LINK) throw damaged(`a symbolic link is ${size} bytes long`);
      return { kind: 'symlink', size, target: toByteString(next(size)) };
    }
    default:
      if (type === 0 || type > TYPE.last) throw damaged(`invalid inode type ${type}`);
      return { kind: 'other', size: 0 };
  }
}

function directory(layout: typeof DIRECTORY, body: Buffer): DirectoryInode {
  return {
    kind: 'directory',
    size: layout.fileSize.read(body),
    block: layout.startBlock.read(body),
    offset: layout.offset.read(body),
  };
}

function file(layout: typeof FILE, body: Buffer, blockList: Cursor): FileInode {
  const index = layout.fragment.read(body);
  return {
    kind: 'file',
    size: layout.fileSize.read(body),
    dataStart: layout.startBlock.read(body),
    fragment: index === NO_FRAGMENT ? undefined : { index, offset: layout.offset.read(body) },
    blockList,
  };
}

/** Each name in a directory, in order, with the reference of its inode. */
export function* directoryEntries(
  directories: MetadataTable,
  { size, block, offset }: DirectoryInode,
): Generator<[name: ByteString, reference: number]> {
  let left = size - EMPTY_DIRECTORY_SIZE;
  if (left <= 0) return;
  const cursor = directories.cursor(block, offset);
  const next: Cursor = (length) => {
    left -= length;
    if (left < 0) throw damaged('an entry runs past the end of its directory');
    return cursor(length);
  };
  while (left > 0) {
    const header = next(GROUP_HEADER_SIZE);
    const count = GROUP_HEADER.count.read(header) + 1;
    if (count > MOST_ENTRIES_PER_HEADER) throw damaged('invalid directory header');
    const inodeBlock = GROUP_HEADER.startBlock.read(header);
    for (let index = 0; index < count; index++) {
      const entry = next(ENTRY_SIZE);
      const name = toByteString(next(ENTRY.size.read(entry) + 1));
      yield [name, inodeBlock * REFERENCE_UNIT + ENTRY.offset.read(entry)];
    }
  }
}
