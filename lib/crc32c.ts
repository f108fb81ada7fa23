import { memoize } from './memoize.ts';

const CASTAGNOLI = { polynomial: 0x82f63b78 };

/** Four tables of 256, one for each byte of a word, so that a step takes four bytes. */
const tablesFor = memoize(({ polynomial }: typeof CASTAGNOLI) =>
  Int32Array.from({ length: 1024 }, (_, index) => {
    let crc = index & 0xff;
    for (let bits = 8 + 8 * (index >> 8); bits > 0; bits--) crc = (crc >>> 1) ^ (crc & 1 ? polynomial : 0);
    return crc;
  }),
);

/** The Castagnoli CRC-32 of `bytes`, continuing from the CRC of what came before. */
export function crc32c(bytes: Uint8Array, previous = 0): number {
  const tables = tablesFor(CASTAGNOLI);
  const entry = (table: number, byte: number): number => tables[(table << 8) | (byte & 0xff)] ?? 0;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let crc = ~previous;
  let at = 0;
  for (; at + 4 <= bytes.length; at += 4) {
    crc ^= view.getInt32(at, true);
    crc = entry(3, crc) ^ entry(2, crc >>> 8) ^ entry(1, crc >>> 16) ^ entry(0, crc >>> 24);
  }
  for (; at < bytes.length; at++) crc = (crc >>> 8) ^ entry(0, crc ^ view.getUint8(at));
  return ~crc >>> 0;
}
