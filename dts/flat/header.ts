import { BLOB_MAGIC, type BlobHeader, HEADER, HEADER_SIZE, NEWEST_VERSION } from '../blob.ts';
import { fail } from './error.ts';

/** The oldest whose header firmware accepts. */
export const OLDEST_VERSION = 2;
/** Firmware holds sizes in a signed 32-bit number. */
export const MAX_BLOB_SIZE = 0x7fffffff;

/** What firmware checks before it accepts an address as a blob. */
export function checkHeader(header: BlobHeader): void {
  const { version, lastCompatibleVersion, totalSize } = header;
  if (header.magic !== BLOB_MAGIC) fail('BADMAGIC');
  if (version < OLDEST_VERSION || lastCompatibleVersion > Math.min(version, NEWEST_VERSION)) fail('BADVERSION');
  const fits = (offset: number, size: number): boolean => offset >= HEADER_SIZE && offset + size <= totalSize;
  const blocksFit =
    fits(header.reservationsOffset, 0) &&
    fits(header.structOffset, version < NEWEST_VERSION ? 0 : header.structSize) &&
    fits(header.stringsOffset, header.stringsSize);
  if (totalSize > MAX_BLOB_SIZE || !blocksFit) fail('TRUNCATED');
}

/** Each value wraps to 32 bits. */
export function updateHeader(blob: Uint8Array, changes: Partial<BlobHeader>): void {
  for (const [name, value] of Object.entries(changes)) {
    if (value !== undefined) HEADER[name as keyof BlobHeader].write(blob, value >>> 0);
  }
}

/** Where the free space begins. */
export function usedSize(header: BlobHeader): number {
  return header.stringsOffset + header.stringsSize;
}
