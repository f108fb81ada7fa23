// Directory entries within one area: a block, or a part of an inode. Each record's length leads to the next.
import type { ByteString } from '../../../../lib/bytes.ts';
import { alignUp } from '../../../../lib/numbers.ts';
import { damaged } from './errors.ts';

const RECORD = { inode: 0, length: 4, nameLength: 6, type: 7, name: 8 } as const;
/** Does not fit the length field, which holds 0 or 0xffff in its place. */
const LARGEST_BLOCK = 0x10000;

export const MAX_NAME_LENGTH = 255;
export const DIRECTORY_TYPE = 2;

export interface Entry {
  readonly name: ByteString;
  readonly inode: number;
  /** The kind of inode, as `filetype` records it. */
  readonly type: number;
}

export const entrySize = (nameLength: number): number => alignUp(RECORD.name + nameLength, 4);

const isUsed = (area: Buffer, at: number): boolean => area.readUInt32LE(at + RECORD.inode) !== 0;
const usedSize = (area: Buffer, at: number): number =>
  isUsed(area, at) ? entrySize(area.readUInt8(at + RECORD.nameLength)) : 0;

export function recordLength(area: Buffer, at: number): number {
  if (at + RECORD.name <= area.length) {
    const stored = area.readUInt16LE(at + RECORD.length);
    const length = stored === 0 || stored === 0xffff ? LARGEST_BLOCK : stored;
    const fits = length >= RECORD.name + area.readUInt8(at + RECORD.nameLength) && at + length <= area.length;
    if (fits && length % 4 === 0) return length;
  }
  throw damaged('a directory entry has an impossible length');
}

function setRecordLength(area: Buffer, at: number, length: number): void {
  area.writeUInt16LE(Math.min(length, 0xffff), at + RECORD.length);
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
  const start = at + RECORD.name;
  return {
    name: area.toString('latin1', start, start + area.readUInt8(at + RECORD.nameLength)),
    inode: area.readUInt32LE(at + RECORD.inode),
    type: area.readUInt8(at + RECORD.type),
  };
}

export function readEntries(area: Buffer): Entry[] {
  const entries: Entry[] = [];
  for (let at = 0; at < area.length; at += recordLength(area, at)) {
    if (at + RECORD.name <= area.length && isUsed(area, at)) entries.push(entryAt(area, at));
  }
  return entries;
}

export function findEntry(area: Buffer, name: ByteString): number | undefined {
  return findRecord(area, (at) => {
    if (area[at + RECORD.nameLength] !== name.length) return false;
    let unmatched = name.length;
    while (unmatched > 0 && area[at + RECORD.name + unmatched - 1] === name.charCodeAt(unmatched - 1)) unmatched--;
    return unmatched === 0 && isUsed(area, at);
  });
}

/** The offset of a record with enough slack for `name`, to pass to `insertEntry`. */
export function findRoom(area: Buffer, name: ByteString): number | undefined {
  const needed = entrySize(name.length);
  return findRecord(area, (at, length) => length >= needed && length - usedSize(area, at) >= needed);
}

export function insertEntry(area: Buffer, room: number, entry: Entry): void {
  const [length, used] = [recordLength(area, room), usedSize(area, room)];
  setRecordLength(area, room, used);
  setRecordLength(area, room + used, length - used);
  overwriteEntry(area, room + used, entry);
}

export function overwriteEntry(area: Buffer, at: number, { name, inode, type }: Entry): void {
  area.writeUInt32LE(inode, at + RECORD.inode);
  area.writeUInt8(name.length, at + RECORD.nameLength);
  area.writeUInt8(type, at + RECORD.type);
  area.write(name, at + RECORD.name, 'latin1');
}

export function removeEntry(area: Buffer, at: number): void {
  const previous = findRecord(area, (start, length) => start + length === at);
  if (previous !== undefined) setRecordLength(area, previous, at - previous + recordLength(area, at));
  area.writeUInt32LE(0, at + RECORD.inode);
}

export function packedSize(entries: readonly Entry[]): number {
  return entries.reduce((total, { name }) => total + entrySize(name.length), 0);
}

/** Replaces what the area holds. The last record takes the room that is left. */
export function packEntries(area: Buffer, entries: readonly Entry[]): void {
  if (packedSize(entries) > area.length) throw damaged('the entries of a directory do not fit in their block');
  setRecordLength(area.fill(0), 0, area.length);
  let last = 0;
  for (const entry of entries) {
    const next = last + usedSize(area, last);
    insertEntry(area, last, entry);
    last = next;
  }
}
