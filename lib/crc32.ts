import { crc32 as zlibCrc32 } from 'node:zlib';
import CRC32 from 'crc-32';

/** Below this size the call into zlib costs more than it saves. */
const BULK_BYTES = 128;

/** The IEEE CRC-32 of `bytes`, continuing from the CRC of what came before. */
export function crc32(bytes: Uint8Array, previous = 0): number {
  return bytes.length < BULK_BYTES ? CRC32.buf(bytes, previous) >>> 0 : zlibCrc32(bytes, previous);
}
