import { type ByteString, cString } from '../../../../lib/bytes.ts';
import { BoardError } from '../../../../lib/errors.ts';
import type { OpenFile } from '../filesystem.ts';
import { openRuns } from '../runs.ts';
import { isShortLink, maxMappedBytes, readBlockMap } from './block-map.ts';
import { damaged } from './errors.ts';
import { inlineOverflow } from './inline-data.ts';
import type { Inode } from './inode.ts';
import type { Metadata } from './metadata.ts';

export function checkNotEncrypted(inode: Inode): void {
  if (inode.has('encrypt')) {
    throw new BoardError(`cannot read ext4 inode ${inode.number}, which has encrypt`, 'EOPNOTSUPP');
  }
}

export function openContents(metadata: Metadata, inode: Inode): OpenFile {
  const { superblock, volume } = metadata;
  const { blockSize } = superblock;
  const { size } = inode;
  checkNotEncrypted(inode);
  if (size > maxMappedBytes(superblock, inode.has('extents') || inode.has('inline'))) {
    throw damaged(`inode ${inode.number} has an impossible size`);
  }
  if (inode.has('inline')) return openBytes(size, Buffer.concat([inode.body, inlineOverflow(inode)]));
  if (isShortLink(inode)) return openBytes(size, inode.body);
  const { extents } = readBlockMap(metadata, inode);
  const runs = extents
    .filter((extent) => !extent.unwritten)
    .map(({ logical, physical, count }) => ({
      fileOffset: logical * blockSize,
      volumeOffset: physical * blockSize,
      length: count * blockSize,
    }));
  return openRuns(volume, size, runs);
}

export function readLink(metadata: Metadata, inode: Inode): ByteString {
  if (inode.size > metadata.superblock.blockSize) throw damaged(`the link in inode ${inode.number} is too long`);
  const target = Buffer.alloc(inode.size);
  openContents(metadata, inode).read(0, target);
  return cString(target);
}

function openBytes(size: number, bytes: Buffer): OpenFile {
  return {
    size,
    read(offset, into) {
      into.fill(0);
      into.set(bytes.subarray(offset, offset + into.length));
    },
  };
}
