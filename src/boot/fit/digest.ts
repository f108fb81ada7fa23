import { createHash } from 'node:crypto';
import { crc32 } from '../../../lib/crc32.ts';
import { hex } from '../../../lib/numbers.ts';

const CRYPTOGRAPHIC = ['md5', 'sha1', 'sha256', 'sha384', 'sha512'];
const CCITT_POLYNOMIAL = 0x1021;

/** The value of a FIT's hash node. Undefined for an algorithm that FITs do not have. */
export function digest(algorithm: string, data: Uint8Array): Uint8Array | undefined {
  if (algorithm === 'crc32') return Buffer.from(hex(crc32(data), 8), 'hex');
  if (algorithm === 'crc16-ccitt') return Buffer.from(hex(crc16Ccitt(data), 4), 'hex');
  return CRYPTOGRAPHIC.includes(algorithm) ? createHash(algorithm).update(data).digest() : undefined;
}

function crc16Ccitt(data: Uint8Array): number {
  let crc = 0;
  for (const byte of data) {
    crc ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x8000 ? CCITT_POLYNOMIAL : 0)) & 0xffff;
  }
  return crc;
}
