import { crc32c } from '../../../../lib/crc32c.ts';
import type { Field } from '../../../../lib/record.ts';

const CRC16_POLYNOMIAL = 0xa001;

export function le32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value >>> 0);
  return bytes;
}

export function le64(value: number): Buffer {
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64LE(BigInt(value));
  return bytes;
}

/** The bytes of a record on either side of the field that holds its checksum. */
export function bytesAround(record: Buffer, { offset, size }: Field<number>): { before: Buffer; after: Buffer } {
  return { before: record.subarray(0, offset), after: record.subarray(offset + size) };
}

/** The CRC-32C of `metadata_csum`, which is not inverted before or after. */
export function checksum(seed: number, ...parts: Uint8Array[]): number {
  return ~parts.reduce((crc, part) => crc32c(part, crc), ~seed) >>> 0;
}

/** The CRC-16 that `uninit_bg` keeps in a group descriptor. */
export function crc16(...parts: Uint8Array[]): number {
  let crc = 0xffff;
  for (const byte of Buffer.concat(parts)) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? CRC16_POLYNOMIAL : 0);
  }
  return crc;
}
