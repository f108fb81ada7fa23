import { type ByteString, isFilledWith } from '../../../../lib/bytes.ts';
import { crc32 } from '../../../../lib/crc32.ts';
import { BoardError } from '../../../../lib/errors.ts';
import { big64le, type Field, raw, text, u32le, u64le, writeRecord } from '../../../../lib/record.ts';
import { formatGuid, parseGuid } from '../../../../lib/uuid.ts';

export const SIGNATURE = 'EFI PART';
export const HEADER_SIZE = 92;
export const ENTRY_SIZE = 128;
export const PROTECTIVE_ID = 0xee;
export const LEGACY_BOOTABLE = 4n;
export const PRIMARY_HEADER_BLOCK = 1;

const GUID_SIZE = 16;

/** A GUID as its text. Writing any other text fails. */
function guid(offset: number): Field<string> {
  const bytes = raw(offset, GUID_SIZE);
  return {
    offset,
    size: GUID_SIZE,
    read: (record, start) => formatGuid(bytes.read(record, start)),
    write(record, value, start) {
      const parsed = parseGuid(value);
      if (!parsed) throw new BoardError(`'${value}' is not a GUID`);
      bytes.write(record, parsed, start);
    },
  };
}

export const HEADER = {
  signature: text(0, 8),
  revision: u32le(8),
  headerSize: u32le(12),
  headerCrc32: u32le(16),
  myLba: u64le(24),
  alternateLba: u64le(32),
  firstUsableLba: u64le(40),
  lastUsableLba: u64le(48),
  diskGuid: guid(56),
  partitionEntryLba: u64le(72),
  numberOfPartitionEntries: u32le(80),
  sizeOfPartitionEntry: u32le(84),
  partitionEntryArrayCrc32: u32le(88),
};

const ENTRY = {
  partitionTypeGuid: guid(0),
  uniquePartitionGuid: guid(16),
  startingLba: u64le(32),
  endingLba: u64le(40),
  attributes: big64le(48),
  partitionName: raw(56, 72),
};

/** All zeros in an unused entry. Most are unused, so this is looked at before any GUID is turned into text. */
const TYPE_BYTES = raw(ENTRY.partitionTypeGuid.offset, GUID_SIZE);

export interface GptEntry {
  /** Its place in the array, from 1. */
  readonly number: number;
  readonly type: string;
  readonly guid: string;
  readonly first: number;
  readonly last: number;
  readonly attributes: bigint;
  readonly name: ByteString;
}

export function hasBootFlag({ attributes }: GptEntry): boolean {
  return (attributes & LEGACY_BOOTABLE) !== 0n;
}

export function headerCrc(header: Buffer): number {
  const covered = Buffer.from(header.subarray(0, HEADER.headerSize.read(header)));
  HEADER.headerCrc32.write(covered, 0);
  return crc32(covered);
}

/** The entry that begins at `start`. Undefined if it is unused. */
export function decodeEntry(array: Buffer, start: number, number: number): GptEntry | undefined {
  if (isFilledWith(TYPE_BYTES.read(array, start), 0)) return undefined;
  return {
    number,
    type: ENTRY.partitionTypeGuid.read(array, start),
    guid: ENTRY.uniquePartitionGuid.read(array, start),
    first: ENTRY.startingLba.read(array, start),
    last: ENTRY.endingLba.read(array, start),
    attributes: ENTRY.attributes.read(array, start),
    name: decodeName(ENTRY.partitionName.read(array, start)),
  };
}

/** U-Boot looks at the low byte of each UTF-16 unit, and shows a dot where that is not printable. */
function decodeName(bytes: Buffer): ByteString {
  const lowBytes = Buffer.from(bytes.toString('utf16le'), 'latin1').toString('latin1');
  return lowBytes.replace(/\0.*/s, '').replace(/[^ -~\xa0-\xff]/g, '.');
}

export function encodeEntry(array: Buffer, start: number, entry: GptEntry): void {
  const values = {
    partitionTypeGuid: entry.type,
    uniquePartitionGuid: entry.guid,
    startingLba: entry.first,
    endingLba: entry.last,
    attributes: entry.attributes,
    partitionName: Buffer.from(entry.name, 'utf16le'),
  };
  writeRecord(ENTRY, array, values, start);
}
