import { isFilledWith } from '../../lib/bytes.ts';
import { attempt } from '../../lib/errors.ts';

/** What a byte of flash holds after an erase. Programming this value changes no cell. */
export const ERASED = 0xff;

/** What a chip's status register says of its last program or erase. */
export type PassOrFail = 'pass' | 'fail';

export const isErased = (bytes: Uint8Array): boolean => isFilledWith(bytes, ERASED);

/** Programs `data` into `cells`. */
export function clearBits(cells: Uint8Array, data: Uint8Array): void {
  if (isErased(cells)) {
    cells.set(data);
    return;
  }
  for (let index = 0; index < cells.length; index++) {
    cells[index] = (cells[index] ?? 0) & (data[index] ?? ERASED);
  }
}

/** Whether `data` wants a 1 where a cell holds a 0. Its erased bytes do not count: drivers use them to skip a byte. */
export function needsErase(cells: Uint8Array, data: Uint8Array): boolean {
  if (isErased(cells)) return false;
  return data.some((byte, index) => byte !== ERASED && (byte & (cells[index] ?? 0)) !== byte);
}

/**
 * Changes the store behind a chip's cells. A failing medium is the chip's failure, for its status register. A full or
 * read-only host disk is not, and is thrown, so that no block is marked bad for it.
 */
export function changeCells(change: () => void): PassOrFail {
  const failure = attempt(change);
  if (!failure) return 'pass';
  if (failure.code === 'EIO') return 'fail';
  throw failure;
}
