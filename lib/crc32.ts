import { crc32 as zlibCrc32 } from 'node:zlib';
import CRC32 from 'crc-32';
import { KiB } from './numbers.ts';

/** Loading zlib takes milliseconds, so a start that only checks an environment does without it. */
const BULK_BYTES = 32 * KiB;

/** The IEEE CRC-32 of `bytes`, continuing from the CRC of what came before. */
export function crc32(bytes: Uint8Array, previous = 0): number {
  return bytes.length < BULK_BYTES ? CRC32.buf(bytes, previous) >>> 0 : zlibCrc32(bytes, previous);
}
