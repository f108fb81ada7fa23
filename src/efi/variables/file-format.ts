// ubootefi.var: a header, and then each variable's fixed fields, name and data, padded to eight bytes.

import { asBuffer, sameBytes, toBytes } from '../../../lib/bytes.ts';
import { crc32 } from '../../../lib/crc32.ts';
import { BoardError } from '../../../lib/errors.ts';
import { alignUp } from '../../../lib/numbers.ts';
import { type Field, newRecord, raw, readRecord, u32le } from '../../../lib/record.ts';
import { formatGuid, parseGuid } from '../../../lib/uuid.ts';
import type { EfiVariable } from './variable.ts';

/** Eight reserved bytes, the magic, and version 1. */
const SIGNATURE = toBytes('\0\0\0\0\0\0\0\0UbEfiVa\x01');
const HEADER = { signature: raw(0, 16), length: u32le(16), crc32: u32le(20) };
const HEADER_SIZE = 24;
const ENTRY = { dataLength: u32le(0), attributes: u32le(4), time: seconds(8), guid: raw(16, 16) };
const ENTRY_SIZE = 32;
const ENTRY_ALIGNMENT = 8;
/** Names are UTF-16, and end with a NUL. */
const CHARACTER_SIZE = 2;

/** Eight bytes, of which only the lower six are read, so that any file gives an exact number. */
function seconds(offset: number): Field<number> {
  const exactBytes = 6;
  return {
    offset,
    size: 8,
    read: (record, start = 0) => asBuffer(record).readUIntLE(start + offset, exactBytes),
    write: (record, value, start = 0) => asBuffer(record).writeBigInt64LE(BigInt(value), start + offset),
  };
}

function encodeEntry({ name, guid, attributes, time, data }: EfiVariable): Buffer {
  const fixed = newRecord(ENTRY, ENTRY_SIZE, {
    dataLength: data.length,
    attributes: attributes >>> 0,
    time,
    guid: parseGuid(guid),
  });
  const nameBytes = Buffer.from(`${name}\0`, 'utf16le');
  const size = alignUp(fixed.length + nameBytes.length + data.length, ENTRY_ALIGNMENT);
  return Buffer.concat([fixed, nameBytes, data], size);
}

export function encodeVariableFile(variables: readonly EfiVariable[]): Buffer {
  const entries = Buffer.concat(variables.map(encodeEntry));
  const header = newRecord(HEADER, HEADER_SIZE, {
    signature: SIGNATURE,
    length: HEADER_SIZE + entries.length,
    crc32: crc32(entries),
  });
  return Buffer.concat([header, entries]);
}

export function decodeVariableFile(bytes: Uint8Array): EfiVariable[] {
  if (bytes.length < HEADER_SIZE) throw invalidFile();
  const header = readRecord(HEADER, bytes);
  let unread = asBuffer(bytes).subarray(HEADER_SIZE);
  if (!sameBytes(header.signature, SIGNATURE) || header.length !== bytes.length) throw invalidFile();
  if (header.crc32 !== crc32(unread)) throw invalidFile();
  const variables: EfiVariable[] = [];
  while (unread.length > 0) {
    const { variable, size } = decodeEntry(unread);
    variables.push(variable);
    unread = unread.subarray(alignUp(size, ENTRY_ALIGNMENT));
  }
  return variables;
}

/** The entry at the start of `bytes`, and its size without the padding. */
function decodeEntry(bytes: Buffer): { variable: EfiVariable; size: number } {
  let nameEnd = ENTRY_SIZE;
  while (bytes[nameEnd] || bytes[nameEnd + 1]) nameEnd += CHARACTER_SIZE;
  const dataStart = nameEnd + CHARACTER_SIZE;
  if (dataStart > bytes.length) throw invalidFile();
  const { dataLength, attributes, time, guid } = readRecord(ENTRY, bytes);
  const size = dataStart + dataLength;
  if (size > bytes.length) throw invalidFile();
  const name = bytes.toString('utf16le', ENTRY_SIZE, nameEnd);
  const variable = { name, guid: formatGuid(guid), attributes, time, data: bytes.subarray(dataStart, size) };
  return { variable, size };
}

function invalidFile(): BoardError {
  return new BoardError('Invalid EFI variables file', 'EBADMSG');
}
