import { type ByteString, isFilledWith } from '../../../../lib/bytes.ts';
import { crc32 } from '../../../../lib/crc32.ts';
import { BoardError } from '../../../../lib/errors.ts';
import { formatGuid, parseGuid } from '../../../../lib/uuid.ts';

export const SIGNATURE = 'EFI PART';
export const HEADER_SIZE = 92;
export const ENTRY_SIZE = 128;
export const PROTECTIVE_ID = 0xee;
export const LEGACY_BOOTABLE = 4n;

/** Where the fields of a header lie, as the UEFI specification has them. */
export const HEADER = {
  revision: 8,
  size: 12,
  crc: 16,
  ownBlock: 24,
  otherBlock: 32,
  firstUsable: 40,
  lastUsable: 48,
  guid: 56,
  arrayBlock: 72,
  entryCount: 80,
  entrySize: 84,
  arrayCrc: 88,
} as const;

export const ENTRY = { type: 0, guid: 16, first: 32, last: 40, attributes: 48, name: 56 } as const;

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

export function readBlockNumber(bytes: Buffer, offset: number): number {
  return Number(bytes.readBigUInt64LE(offset));
}

export function headerCrc(header: Buffer): number {
  const covered = Buffer.from(header.subarray(0, header.readUInt32LE(HEADER.size)));
  covered.writeUInt32LE(0, HEADER.crc);
  return crc32(covered);
}

/** Undefined for an unused entry. */
export function decodeEntry(bytes: Buffer, number: number): GptEntry | undefined {
  const type = bytes.subarray(ENTRY.type, ENTRY.guid);
  if (isFilledWith(type, 0)) return undefined;
  return {
    number,
    type: formatGuid(type),
    guid: formatGuid(bytes.subarray(ENTRY.guid, ENTRY.first)),
    first: readBlockNumber(bytes, ENTRY.first),
    last: readBlockNumber(bytes, ENTRY.last),
    attributes: bytes.readBigUInt64LE(ENTRY.attributes),
    name: decodeName(bytes.subarray(ENTRY.name, ENTRY_SIZE)),
  };
}

/** U-Boot looks at the low byte of each UTF-16 unit, and shows a dot where that is not printable. */
function decodeName(bytes: Buffer): ByteString {
  const lowBytes = Buffer.from(bytes.toString('utf16le'), 'latin1').toString('latin1');
  return lowBytes.replace(/\0.*/s, '').replace(/[^ -~\xa0-\xff]/g, '.');
}

export function writeGuid(bytes: Buffer, offset: number, guid: string): void {
  const parsed = parseGuid(guid);
  if (!parsed) throw new BoardError(`'${guid}' is not a GUID`);
  bytes.set(parsed, offset);
}

export function encodeEntry(bytes: Buffer, entry: GptEntry): void {
  writeGuid(bytes, ENTRY.type, entry.type);
  writeGuid(bytes, ENTRY.guid, entry.guid);
  bytes.writeBigUInt64LE(BigInt(entry.first), ENTRY.first);
  bytes.writeBigUInt64LE(BigInt(entry.last), ENTRY.last);
  bytes.writeBigUInt64LE(entry.attributes, ENTRY.attributes);
  bytes.write(entry.name, ENTRY.name, ENTRY_SIZE - ENTRY.name, 'utf16le');
}
