import type { Range } from '../../dts/node.ts';
import { KiB } from '../../lib/numbers.ts';
import type { Part } from './parts.ts';

/** With the SEC bit, the levels double from the first of these sizes up to the second. */
const SECTOR_AREA = { least: 4 * KiB, most: 32 * KiB };

/** The area that the status registers protect from programming and erasing. */
export function protectedRange(part: Part, status1: number, status2 = 0): Range {
  const { levels, bottom, sectors, complement, mirror = 0 } = part.protection;
  const mirrored = (status1 & mirror) !== 0;
  const level = levelIn(mirrored ? ~status1 : status1, levels);
  const chosen = sizeAtLevel(part, level, (status1 & sectors) !== 0);
  const atBottom = (status1 & bottom) !== 0;
  const protectsTheRest = (status2 & complement) !== 0 || (mirrored && chosen < part.size);
  if (protectsTheRest) return { address: atBottom ? chosen : 0, size: part.size - chosen };
  return { address: atBottom ? 0 : part.size - chosen, size: chosen };
}

/** The number that the BP bits make. */
function levelIn(status: number, levels: readonly number[]): number {
  let level = 0;
  for (const [bit, mask] of levels.entries()) {
    if (status & mask) level |= 1 << bit;
  }
  return level;
}

function sizeAtLevel(part: Part, level: number, inSectors: boolean): number {
  if (level === 0) return 0;
  const factor = 2 ** (level - 1);
  // The last level but one covers at least half of the array, which fixes the smallest area on large parts.
  const lastLevel = 2 ** part.protection.levels.length - 1;
  const smallest = Math.max(part.sectorSize, part.size / 2 ** (lastLevel - 1));
  if (smallest * factor >= part.size) return part.size;
  return inSectors ? Math.min(SECTOR_AREA.least * factor, SECTOR_AREA.most) : smallest * factor;
}

export function overlaps(area: Range, address: number, length: number): boolean {
  return area.size > 0 && address < area.address + area.size && area.address < address + length;
}

/** The bits of status register 1 that choose the protected area. */
export function protectionMask({ protection: { levels, bottom, sectors, mirror = 0 } }: Part): number {
  return levels.reduce((mask, bit) => mask | bit, bottom | sectors | mirror);
}
