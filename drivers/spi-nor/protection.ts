import type { Range } from '../../dts/node.ts';
import { KiB } from '../../lib/numbers.ts';
import type { Part } from './parts.ts';

/** The area that the status registers protect from programming and erasing. */
export function protectedRange(part: Part, status1: number, status2 = 0): Range {
  const { levels, bottom, sectors, complement, mirror = 0 } = part.protection;
  const mirrored = (status1 & mirror) !== 0;
  const level = levels.reduce((sum, mask, bit) => (((status1 & mask) !== 0) !== mirrored ? sum + 2 ** bit : sum), 0);
  // The last level but one covers at least half of the array, which fixes the smallest area on large parts.
  const unit = Math.max(part.sectorSize, part.size / 2 ** (2 ** levels.length - 2));
  let size = level === 0 ? 0 : Math.min(unit * 2 ** (level - 1), part.size);
  if (status1 & sectors && size > 0 && size < part.size) size = Math.min(4 * KiB * 2 ** (level - 1), 32 * KiB);
  const inverted = (status2 & complement) !== 0 || (mirrored && size < part.size);
  if (inverted) size = part.size - size;
  return { address: ((status1 & bottom) !== 0) !== inverted ? 0 : part.size - size, size };
}

export function overlaps(area: Range, address: number, length: number): boolean {
  return area.size > 0 && address < area.address + area.size && area.address < address + length;
}

/** The bits of status register 1 that choose the protected area. */
export function protectionMask({ protection: { levels, bottom, sectors, mirror = 0 } }: Part): number {
  return levels.reduce((mask, bit) => mask | bit, bottom | sectors | mirror);
}
