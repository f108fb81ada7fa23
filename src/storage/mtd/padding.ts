import { ERASED } from '../../../drivers/flash/cells.ts';
import { alignUp } from '../../../lib/numbers.ts';

/** `data`, filled up with erased bytes to a multiple of `unit`. */
export function padded(data: Uint8Array, unit: number): Uint8Array {
  const missing = alignUp(data.length, unit) - data.length;
  return missing ? Buffer.concat([data, Buffer.alloc(missing, ERASED)]) : data;
}

/** `data` without the units at its end that hold only erased bytes. Left unwritten, they can be programmed later. */
export function withoutErasedEnd(data: Uint8Array, unit = 1): Uint8Array {
  const used = data.findLastIndex((byte) => byte !== ERASED) + 1;
  return data.subarray(0, alignUp(used, unit));
}
