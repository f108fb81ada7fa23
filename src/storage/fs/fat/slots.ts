// A directory is an array of slots. A file has one short slot, and before it a slot for each part of its long name.
import { asBuffer } from '../../../../lib/bytes.ts';
import { toCalendar } from '../../../../lib/calendar.ts';
import type { Field } from '../../../../lib/record.ts';
import { u8, u16le, u32le } from '../../../../lib/record.ts';
import { type Geometry, SLOT_SIZE } from './geometry.ts';
import { SHORT_NAME_LENGTH, type ShortName, shortNameChecksum, showShortName } from './names.ts';

/** Text that fills its field: a NUL does not end it. */
function fullText(offset: number, size: number): Field<string> {
  return {
    offset,
    size,
    read: (record, start = 0) => asBuffer(record).toString('latin1', start + offset, start + offset + size),
    write: (record, value, start = 0) => asBuffer(record).write(value, start + offset, size, 'latin1'),
  };
}

/** A field for each of `count` UTF-16 units in a row. */
function characters(offset: number, count: number): Field<number>[] {
  return Array.from({ length: count }, (_, index) => u16le(offset + 2 * index));
}

const SHORT_SLOT = {
  name: fullText(0, SHORT_NAME_LENGTH),
  attr: u8(11),
  ntRes: u8(12),
  crtTime: u16le(14),
  crtDate: u16le(16),
  lstAccDate: u16le(18),
  fstClusHi: u16le(20),
  wrtTime: u16le(22),
  wrtDate: u16le(24),
  fstClusLo: u16le(26),
  fileSize: u32le(28),
};

const LONG_SLOT = {
  ord: u8(0),
  name1: characters(1, 5),
  attr: u8(11),
  chksum: u8(13),
  name2: characters(14, 6),
  name3: characters(28, 2),
};
const PART_CHARACTERS = [...LONG_SLOT.name1, ...LONG_SLOT.name2, ...LONG_SLOT.name3];

/** In either kind of slot. It holds a `MARK`, or else it is the start of `name` or it is `ord`. */
const FIRST_BYTE = u8(0);
const MARK = { end: 0x00, deleted: 0xe5 };

export const ATTRIBUTE = { label: 0x08, longName: 0x0f, directory: 0x10, archive: 0x20 };
const ATTRIBUTE_MASK = 0x3f;

/** In `ord`. The parts of a name are stored last part first. */
const LAST_PART = 0x40;

const FIRST_YEAR = 1980;
const EARLIEST_TIME = 315532800; // the start of 1980
const LATEST_TIME = 4354819199; // the end of 2107

/** A file or directory: a short slot, and before it the slots of its long name. */
export interface Entry {
  readonly name: string;
  /** The short name, by which it can be found too. */
  readonly alias: string;
  readonly firstSlot: number;
  readonly slot: number;
  readonly isDirectory: boolean;
  readonly cluster: number;
  readonly size: number;
}

/** A long name, as far as its slots have been read. */
interface LongName {
  name: string;
  partsLeft: number;
  readonly firstSlot: number;
  readonly checksum: number;
}

/** How many slots come before the end mark. Without a mark, all of them. */
export function slotsBeforeEnd(bytes: Buffer): number {
  let at = 0;
  while (at < bytes.length && FIRST_BYTE.read(bytes, at) !== MARK.end) at += SLOT_SIZE;
  return at / SLOT_SIZE;
}

export function isFree(bytes: Buffer, slot: number): boolean {
  const mark = FIRST_BYTE.read(bytes, slot * SLOT_SIZE);
  return mark === MARK.end || mark === MARK.deleted;
}

export function markDeleted(bytes: Buffer, slot: number): void {
  FIRST_BYTE.write(bytes, MARK.deleted, slot * SLOT_SIZE);
}

/** The entries in slots `from` up to `to`. The volume label and long names that lost their entry are passed over. */
export function parseEntries(bytes: Buffer, from: number, to: number, geometry: Geometry): Entry[] {
  const entries: Entry[] = [];
  let long: LongName | undefined;
  for (let slot = from; slot < to; slot++) {
    const mark = FIRST_BYTE.read(bytes, slot * SLOT_SIZE);
    if (mark === MARK.end) break;
    const attributes = SHORT_SLOT.attr.read(bytes, slot * SLOT_SIZE);
    if (mark !== MARK.deleted && (attributes & ATTRIBUTE_MASK) === ATTRIBUTE.longName) {
      long = addPart(long, bytes, slot);
      continue;
    }
    if (mark !== MARK.deleted && !(attributes & ATTRIBUTE.label)) entries.push(parseEntry(bytes, slot, long, geometry));
    long = undefined;
  }
  return entries;
}

/** Starts a long name with the part in `slot`, or goes on with one. Undefined if the part does not belong there. */
function addPart(before: LongName | undefined, bytes: Buffer, slot: number): LongName | undefined {
  const at = slot * SLOT_SIZE;
  const ordinal = LONG_SLOT.ord.read(bytes, at);
  const checksum = LONG_SLOT.chksum.read(bytes, at);
  const part = ordinal & ~LAST_PART;
  const long = ordinal & LAST_PART ? { name: '', partsLeft: part, firstSlot: slot, checksum } : before;
  if (long?.checksum !== checksum || long.partsLeft !== part) return undefined;
  const units = PART_CHARACTERS.map((field) => field.read(bytes, at));
  long.name = String.fromCharCode(...units) + long.name;
  long.partsLeft--;
  return long;
}

/** The long name before the slot counts only if it is whole, and has the checksum of this short name. */
function parseEntry(bytes: Buffer, slot: number, before: LongName | undefined, { bits }: Geometry): Entry {
  const at = slot * SLOT_SIZE;
  const stored = SHORT_SLOT.name.read(bytes, at);
  const long = before?.partsLeft === 0 && before.checksum === shortNameChecksum(stored) ? before : undefined;
  const alias = showShortName(stored, SHORT_SLOT.ntRes.read(bytes, at));
  const isDirectory = (SHORT_SLOT.attr.read(bytes, at) & ATTRIBUTE.directory) !== 0;
  const high = bits === 32 ? SHORT_SLOT.fstClusHi.read(bytes, at) : 0;
  return {
    name: long?.name.split('\0', 1)[0] || alias,
    alias,
    firstSlot: long?.firstSlot ?? slot,
    slot,
    isDirectory,
    cluster: high * 0x10000 + SHORT_SLOT.fstClusLo.read(bytes, at),
    size: isDirectory ? 0 : SHORT_SLOT.fileSize.read(bytes, at),
  };
}

/** The slots that go before the short one: none if that says it all. */
export function longNameSlots(name: string, stored: ShortName): Buffer {
  if (name === showShortName(stored)) return Buffer.alloc(0);
  const parts = Math.ceil(name.length / PART_CHARACTERS.length);
  const padded = `${name}\0`.padEnd(parts * PART_CHARACTERS.length, '\uffff');
  const checksum = shortNameChecksum(stored);
  const slots = Buffer.alloc(parts * SLOT_SIZE);
  for (let part = parts; part > 0; part--) {
    const at = (parts - part) * SLOT_SIZE;
    LONG_SLOT.ord.write(slots, part === parts ? part | LAST_PART : part, at);
    LONG_SLOT.attr.write(slots, ATTRIBUTE.longName, at);
    LONG_SLOT.chksum.write(slots, checksum, at);
    const partStart = (part - 1) * PART_CHARACTERS.length;
    for (const [index, field] of PART_CHARACTERS.entries()) {
      field.write(slots, padded.charCodeAt(partStart + index), at);
    }
  }
  return slots;
}

/** A short slot without a name yet. */
export function newSlot(attributes: number, cluster: number, now: number): Buffer {
  const { date, time } = timestamp(now);
  const slot = Buffer.alloc(SLOT_SIZE);
  SHORT_SLOT.attr.write(slot, attributes);
  SHORT_SLOT.crtDate.write(slot, date);
  SHORT_SLOT.crtTime.write(slot, time);
  return withContents(slot, cluster, 0, now);
}

export function withName(slot: Buffer, stored: ShortName, caseBits = 0): Buffer {
  const named = Buffer.from(slot);
  SHORT_SLOT.name.write(named, stored);
  SHORT_SLOT.ntRes.write(named, caseBits);
  return named;
}

export function withNameOf(slot: Buffer, other: Buffer): Buffer {
  return withName(slot, SHORT_SLOT.name.read(other), SHORT_SLOT.ntRes.read(other));
}

export function withCluster(slot: Buffer, cluster: number): Buffer {
  const moved = Buffer.from(slot);
  SHORT_SLOT.fstClusHi.write(moved, cluster >>> 16);
  SHORT_SLOT.fstClusLo.write(moved, cluster & 0xffff);
  return moved;
}

export function withContents(slot: Buffer, cluster: number, size: number, now: number): Buffer {
  const { date, time } = timestamp(now);
  const written = withCluster(slot, cluster);
  SHORT_SLOT.fileSize.write(written, size);
  SHORT_SLOT.wrtDate.write(written, date);
  SHORT_SLOT.wrtTime.write(written, time);
  SHORT_SLOT.lstAccDate.write(written, date);
  return written;
}

/** The nearest moment that FAT can record. Its time counts seconds in twos. */
function timestamp(now: number): { date: number; time: number } {
  const recordable = Math.min(Math.max(now, EARLIEST_TIME), LATEST_TIME);
  const { year, month, day, hour, minute, second } = toCalendar(recordable);
  return {
    date: ((year - FIRST_YEAR) << 9) | (month << 5) | day,
    time: (hour << 11) | (minute << 5) | (second >> 1),
  };
}
