import { toCalendar } from '../../../../lib/calendar.ts';
import { type Layout, SLOT_SIZE } from './layout.ts';
import { type ShortName, shortNameChecksum, showShortName } from './names.ts';

/** What the first byte of a slot can be, other than the start of a name. */
export const MARK = { end: 0x00, deleted: 0xe5 };
export const ATTRIBUTE = { label: 0x08, longName: 0x0f, directory: 0x10, archive: 0x20 };

const FIELD = {
  attributes: 11,
  caseBits: 12,
  checksum: 13,
  created: 14,
  accessed: 18,
  clusterHigh: 20,
  modified: 22,
  clusterLow: 26,
  size: 28,
};
const LAST_PART = 0x40;
const CHARACTER_OFFSETS = [1, 3, 5, 7, 9, 14, 16, 18, 20, 22, 24, 28, 30];
const EARLIEST_TIME = 315532800; // 1980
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

/** The entries in slots `from` up to `to`. The volume label and long names that lost their entry are passed over. */
export function parseEntries(bytes: Buffer, from: number, to: number, layout: Layout): Entry[] {
  const entries: Entry[] = [];
  let long: { name: string; firstSlot: number; checksum: number; partsLeft: number } | undefined;
  for (let slot = from; slot < to; slot++) {
    const at = slot * SLOT_SIZE;
    const mark = bytes.readUInt8(at);
    const attributes = bytes.readUInt8(at + FIELD.attributes);
    if (mark === MARK.end) break;
    if (mark !== MARK.deleted && (attributes & 0x3f) === ATTRIBUTE.longName) {
      const checksum = bytes.readUInt8(at + FIELD.checksum);
      const part = mark & ~LAST_PART;
      if (mark & LAST_PART) long = { name: '', firstSlot: slot, checksum, partsLeft: part };
      if (long?.checksum === checksum && long.partsLeft-- === part) long.name = readCharacters(bytes, at) + long.name;
      else long = undefined;
      continue;
    }
    if (mark !== MARK.deleted && !(attributes & ATTRIBUTE.label)) {
      const stored = bytes.toString('latin1', at, at + 11);
      if (long?.partsLeft !== 0 || long.checksum !== shortNameChecksum(stored)) long = undefined;
      const alias = showShortName(stored, bytes.readUInt8(at + FIELD.caseBits));
      const isDirectory = (attributes & ATTRIBUTE.directory) !== 0;
      const high = layout.bits === 32 ? bytes.readUInt16LE(at + FIELD.clusterHigh) : 0;
      entries.push({
        name: long?.name.split('\0', 1)[0] || alias,
        alias,
        firstSlot: long?.firstSlot ?? slot,
        slot,
        isDirectory,
        cluster: high * 0x10000 + bytes.readUInt16LE(at + FIELD.clusterLow),
        size: isDirectory ? 0 : bytes.readUInt32LE(at + FIELD.size),
      });
    }
    long = undefined;
  }
  return entries;
}

function readCharacters(bytes: Buffer, at: number): string {
  return String.fromCharCode(...CHARACTER_OFFSETS.map((offset) => bytes.readUInt16LE(at + offset)));
}

/** The slots that go before the short one: none if that says it all. */
export function longNameSlots(name: string, stored: ShortName): Buffer {
  if (name === showShortName(stored)) return Buffer.alloc(0);
  const parts = Math.ceil(name.length / CHARACTER_OFFSETS.length);
  const padded = `${name}\0`.padEnd(parts * CHARACTER_OFFSETS.length, '\uffff');
  const slots = Buffer.alloc(parts * SLOT_SIZE);
  for (let part = parts, at = 0; part > 0; part--, at += SLOT_SIZE) {
    slots[at] = part === parts ? part | LAST_PART : part;
    slots[at + FIELD.attributes] = ATTRIBUTE.longName;
    slots[at + FIELD.checksum] = shortNameChecksum(stored);
    for (const [index, offset] of CHARACTER_OFFSETS.entries()) {
      slots.writeUInt16LE(padded.charCodeAt((part - 1) * CHARACTER_OFFSETS.length + index), at + offset);
    }
  }
  return slots;
}

/** A short slot without a name yet. */
export function newSlot(attributes: number, cluster: number, now: number): Buffer {
  const slot = Buffer.alloc(SLOT_SIZE);
  slot[FIELD.attributes] = attributes;
  slot.writeUInt32LE(timestamp(now), FIELD.created);
  return withContents(slot, cluster, 0, now);
}

export function withName(slot: Buffer, stored: ShortName): Buffer {
  const named = Buffer.from(slot);
  named.write(stored, 'latin1');
  named[FIELD.caseBits] = 0;
  return named;
}

export function withNameOf(slot: Buffer, other: Buffer): Buffer {
  const named = Buffer.from(slot);
  other.copy(named, 0, 0, 11);
  named[FIELD.caseBits] = other.readUInt8(FIELD.caseBits);
  return named;
}

export function withCluster(slot: Buffer, cluster: number): Buffer {
  const moved = Buffer.from(slot);
  moved.writeUInt16LE(cluster >>> 16, FIELD.clusterHigh);
  moved.writeUInt16LE(cluster & 0xffff, FIELD.clusterLow);
  return moved;
}

export function withContents(slot: Buffer, cluster: number, size: number, now: number): Buffer {
  const written = withCluster(slot, cluster);
  written.writeUInt32LE(size, FIELD.size);
  written.writeUInt32LE(timestamp(now), FIELD.modified);
  written.writeUInt16LE(timestamp(now) >>> 16, FIELD.accessed);
  return written;
}

/** The date in the high half, the time in the low. */
function timestamp(now: number): number {
  const { year, month, day, hour, minute, second } = toCalendar(Math.min(Math.max(now, EARLIEST_TIME), LATEST_TIME));
  return (((year - 1980) << 25) | (month << 21) | (day << 16) | (hour << 11) | (minute << 5) | (second >> 1)) >>> 0;
}
