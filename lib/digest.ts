import { createHash } from 'node:crypto';
import { crc32 } from './crc32.ts';
import { hex } from './numbers.ts';

const CRYPTOGRAPHIC = ['md5', 'sha1', 'sha256', 'sha384', 'sha512'];
const CCITT_POLYNOMIAL = 0x1021;

export const DIGEST_NAMES: readonly string[] = ['crc16-ccitt', 'crc32', ...CRYPTOGRAPHIC];

/** The digest of the chunks together; a CRC is big-endian. Undefined for an algorithm not in `DIGEST_NAMES`. */
export function digest(algorithm: string, chunks: Iterable<Uint8Array>): Uint8Array | undefined {
  if (algorithm === 'crc32') return checksum(crc32, 4, chunks);
  if (algorithm === 'crc16-ccitt') return checksum(crc16Ccitt, 2, chunks);
  return CRYPTOGRAPHIC.includes(algorithm) ? hashOf(algorithm, chunks) : undefined;
}

export const sha256 = (chunks: Iterable<Uint8Array>): Uint8Array => hashOf('sha256', chunks);

function hashOf(algorithm: string, chunks: Iterable<Uint8Array>): Uint8Array {
  const hash = createHash(algorithm);
  for (const chunk of chunks) hash.update(chunk);
  return hash.digest();
}

function checksum(step: typeof crc32, length: number, chunks: Iterable<Uint8Array>): Uint8Array {
  let sum = 0;
  for (const chunk of chunks) sum = step(chunk, sum);
  return Buffer.from(hex(sum, length * 2), 'hex');
}

/** The XMODEM form: most significant bit first, starting from 0. */
function crc16Ccitt(bytes: Uint8Array, previous = 0): number {
  let crc = previous;
  for (const byte of bytes) {
    crc ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x8000 ? CCITT_POLYNOMIAL : 0)) & 0xffff;
  }
  return crc;
}
