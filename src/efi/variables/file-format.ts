// ubootefi.var: a header, and then each variable's fixed fields, name and data, padded to eight bytes.
import { asBuffer, toBytes } from '../../../lib/bytes.ts';
import { crc32 } from '../../../lib/crc32.ts';
import { BoardError } from '../../../lib/errors.ts';
import { alignUp } from '../../../lib/numbers.ts';
import { formatGuid, parseGuid } from '../../../lib/uuid.ts';
import type { EfiVariable } from './variable.ts';

/** Eight reserved bytes, the magic, and version 1. */
const SIGNATURE = toBytes('\0\0\0\0\0\0\0\0UbEfiVa\x01');
const HEADER = { length: 16, crc: 20, end: 24 } as const;
const ENTRY = { length: 0, attributes: 4, time: 8, guid: 16, name: 32 } as const;

function encodeEntry({ name, guid, attributes, time, data }: EfiVariable): Buffer {
  const dataAt = ENTRY.name + 2 * (name.length + 1);
  const entry = Buffer.alloc(alignUp(dataAt + data.length, 8));
  entry.writeUInt32LE(data.length, ENTRY.length);
  entry.writeUInt32LE(attributes >>> 0, ENTRY.attributes);
  entry.writeBigInt64LE(BigInt(time), ENTRY.time);
  entry.set(parseGuid(guid) ?? [], ENTRY.guid);
  entry.write(name, ENTRY.name, 'utf16le');
  entry.set(data, dataAt);
  return entry;
}

export function encodeVariableFile(variables: readonly EfiVariable[]): Buffer {
  const file = Buffer.concat([SIGNATURE, Buffer.alloc(HEADER.end - SIGNATURE.length), ...variables.map(encodeEntry)]);
  file.writeUInt32LE(file.length, HEADER.length);
  file.writeUInt32LE(crc32(file.subarray(HEADER.end)), HEADER.crc);
  return file;
}

export function decodeVariableFile(bytes: Uint8Array): EfiVariable[] {
  const file = asBuffer(bytes);
  const invalid = new BoardError('Invalid EFI variables file', 'EBADMSG');
  if (file.length < HEADER.end || !SIGNATURE.equals(file.subarray(0, SIGNATURE.length))) throw invalid;
  if (file.readUInt32LE(HEADER.length) !== file.length) throw invalid;
  if (file.readUInt32LE(HEADER.crc) !== crc32(file.subarray(HEADER.end))) throw invalid;
  const variables: EfiVariable[] = [];
  for (let entry = file.subarray(HEADER.end); entry.length > 0; ) {
    let nameEnd: number = ENTRY.name;
    while (entry[nameEnd] || entry[nameEnd + 1]) nameEnd += 2;
    const dataAt = nameEnd + 2;
    const end = dataAt > entry.length ? dataAt : dataAt + entry.readUInt32LE(ENTRY.length);
    if (end > entry.length) throw invalid;
    variables.push({
      name: entry.toString('utf16le', ENTRY.name, nameEnd),
      guid: formatGuid(entry.subarray(ENTRY.guid, ENTRY.name)),
      attributes: entry.readUInt32LE(ENTRY.attributes),
      time: entry.readUIntLE(ENTRY.time, 6),
      data: entry.subarray(dataAt, end),
    });
    entry = entry.subarray(alignUp(end, 8));
  }
  return variables;
}
