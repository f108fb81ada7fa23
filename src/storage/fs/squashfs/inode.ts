import { type ByteString, toByteString } from '../../../../lib/bytes.ts';
import { damaged, readUint64 } from './image.ts';
import type { Cursor, MetadataTable } from './metadata.ts';

const HEADER_SIZE = 16;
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

/** A reference holds the position of a metadata block, above 16 bits of offset. */
export function readInode(inodes: MetadataTable, reference: number): Inode {
  const next = inodes.cursor(Math.floor(reference / 0x10000), reference % 0x10000);
  const type = next(HEADER_SIZE).readUInt16LE(0);
  switch (type) {
    case TYPE.directory: {
      const body = next(16);
      return directory(body.readUInt16LE(8), body.readUInt32LE(0), body.readUInt16LE(10));
    }
    case TYPE.longDirectory: {
      const body = next(24);
      return directory(body.readUInt32LE(4), body.readUInt32LE(8), body.readUInt16LE(18));
    }
    case TYPE.file: {
      const body = next(16);
      return file(body.readUInt32LE(12), body.readUInt32LE(0), body.subarray(4), next);
    }
    case TYPE.longFile: {
      const body = next(40);
      return file(readUint64(body, 8), readUint64(body, 0), body.subarray(28), next);
    }
    case TYPE.symlink:
    case TYPE.longSymlink: {
      const size = next(8).readUInt32LE(4);
      if (size > LONGEST_LINK) throw damaged(`a symbolic link is ${size} bytes long`);
      return { kind: 'symlink', size, target: toByteString(next(size)) };
    }
    default:
      if (type === 0 || type > TYPE.last) throw damaged(`invalid inode type ${type}`);
      return { kind: 'other', size: 0 };
  }
}

function directory(size: number, block: number, offset: number): DirectoryInode {
  return { kind: 'directory', size, block, offset };
}

function file(size: number, dataStart: number, fragmentFields: Buffer, blockList: Cursor): FileInode {
  const index = fragmentFields.readUInt32LE(0);
  const fragment = index === NO_FRAGMENT ? undefined : { index, offset: fragmentFields.readUInt32LE(4) };
  return { kind: 'file', size, dataStart, fragment, blockList };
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
    const header = next(12);
    const count = header.readUInt32LE(0) + 1;
    if (count > MOST_ENTRIES_PER_HEADER) throw damaged('invalid directory header');
    for (let index = 0; index < count; index++) {
      const entry = next(8);
      const name = toByteString(next(entry.readUInt16LE(6) + 1));
      yield [name, header.readUInt32LE(4) * 0x10000 + entry.readUInt16LE(0)];
    }
  }
}
