// Directory entries within one area: a block, or a part of an inode. Each record's length leads to the next.
import type { ByteString } from '../../../../lib/bytes.ts';
import { alignUp } from '../../../../lib/numbers.ts';
import { u8, u16le, u32le } from '../../../../lib/record.ts';
import { damaged } from './errors.ts';

/** The name follows these fields. */
const RECORD = { inode: u32le(0), recLen: u16le(4), nameLen: u8(6), fileType: u8(7) };
const RECORD_SIZE = 8;
const ALIGNMENT = 4;

/** A record that fills the largest block is too long for `recLen`, which holds 0 or its own maximum in its place. */
const LARGEST_BLOCK = 0x10000;
const MAX_REC_LEN = 0xffff;

export const MAX_NAME_LENGTH = 255;
export const DIRECTORY_TYPE = 2;

export interface Entry {
  readonly name: ByteString;
  readonly inode: number;
  /** The kind of inode, as `filetype` records it. */
  readonly type: number;
}

export const entrySize = (nameLength: number): number => alignUp(RECORD_SIZE + nameLength, ALIGNMENT);

const isUsed = (area: Buffer, at: number): boolean => RECORD.inode.read(area, at) !== 0;
const usedSize = (area: Buffer, at: number): number =>
  isUsed(area, at) ? entrySize(RECORD.nameLen.read(area, at)) : 0;

export function recordLength(area: Buffer, at: number): number {
  if (at + RECORD_SIZE <= area.length) {
    const stored = RECORD.recLen.read(area, at);
    const length = stored === 0 || stored === MAX_REC_LEN ? LARGEST_BLOCK : stored;
    const fits = length >= RECORD_SIZE + RECORD.nameLen.read(area, at) && at + length <= area.length;
    if (fits && length % ALIGNMENT === 0) return length;
  }
  throw damaged('a directory entry has an impossible length');
}

function setRecordLength(area: Buffer, at: number, length: number): void {
  RECORD.recLen.write(area, Math.min(length, MAX_REC_LEN), at);
}

/** The offset of the first record that passes `test`. */
function findRecord(area: Buffer, test: (at: number, length: number) => boolean): number | undefined {
  for (let at = 0; at < area.length; ) {
    const length = recordLength(area, at);
    if (test(at, length)) return at;
    at += length;
  }
  return undefined;
}

export function entryAt(area: Buffer, at: number): Entry {
  const start = at + RECORD_SIZE;
  return {
    name: area.toString('latin1', start, start + RECORD.nameLen.read(area, at)),
    inode: RECORD.inode.read(area, at),
    type: RECORD.fileType.read(area, at),
  };
}

export function readEntries(area: Buffer): Entry[] {
  const entries: Entry[] = [];
  for (let at = 0; at < area.length; at += recordLength(area, at)) {
    if (at + RECORD_SIZE <= area.length && isUsed(area, at)) entries.push(entryAt(area, at));
  }
  return entries;
}

export function findEntry(area: Buffer, name: ByteString): number | undefined {
  return findRecord(area, (at) => hasName(area, at, name) && isUsed(area, at));
}

/** It makes no string, and starts at the end, where the names in a large directory tend to differ. */
function hasName(area: Buffer, at: number, name: ByteString): boolean {
  if (RECORD.nameLen.read(area, at) !== name.length) return false;
  const start = at + RECORD_SIZE;
  for (let index = name.length - 1; index >= 0; index--) {
    if (area[start + index] !== name.charCodeAt(index)) return false;
  }
  return true;
}

/** The offset of a record with enough slack for `name`, to pass to `insertEntry`. */
export function findRoom(area: Buffer, name: ByteString): number | undefined {
  const needed = entrySize(name.length);
  return findRecord(area, (at, length) => length >= needed && length - usedSize(area, at) >= needed);
}

export function insertEntry(area: Buffer, room: number, entry: Entry): void {
  const length = recordLength(area, room);
  const used = usedSize(area, room);
  setRecordLength(area, room, used);
  setRecordLength(area, room + used, length - used);
  overwriteEntry(area, room + used, entry);
}

export function overwriteEntry(area: Buffer, at: number, { name, inode, type }: Entry): void {
  RECORD.inode.write(area, inode, at);
  RECORD.nameLen.write(area, name.length, at);
  RECORD.fileType.write(area, type, at);
  area.write(name, at + RECORD_SIZE, 'latin1');
}

export function removeEntry(area: Buffer, at: number): void {
  const previous = findRecord(area, (start, length) => start + length === at);
  if (previous !== undefined) setRecordLength(area, previous, at - previous + recordLength(area, at));
  RECORD.inode.write(area, 0, at);
}

export function packedSize(entries: readonly Entry[]): number {
  return entries.reduce((total, { name }) => total + entrySize(name.length), 0);
}

/** Replaces what the area holds. The last record takes the room that is left. */
export function packEntries(area: Buffer, entries: readonly Entry[]): void {
  if (packedSize(entries) > area.length) throw damaged('the entries of a directory do not fit in their block');
  area.fill(0);
  setRecordLength(area, 0, area.length);
  let last = 0;
  for (const entry of entries) {
    const next = last + usedSize(area, last);
    insertEntry(area, last, entry);
    last = next;
  }
}
