import type { Scheme } from '../profile/env-config.ts';
import type { EnvImage } from './image.ts';

export const ACTIVE = 1;
export const OBSOLETE = 0;
/** The count that 0 follows. */
const LAST_COUNT = 255;

/** The index of the copy to use, among those with a good CRC. U-Boot reads both schemes by this one rule. */
export function activeCopy([first, second]: readonly (Pick<EnvImage, 'flag'> | undefined)[]): number | undefined {
  if (!second) return first ? 0 : undefined;
  if (!first) return 1;
  if (first.flag === LAST_COUNT && second.flag === 0) return 1;
  if (first.flag === 0 && second.flag === LAST_COUNT) return 0;
  return second.flag > first.flag ? 1 : 0;
}

/** Where the next save goes, and with which flag: never over the active copy, if there is another. */
export function nextSave(
  scheme: Scheme,
  copies: number,
  active: { readonly index: number; readonly flag: number } | undefined,
): { index: number; flag: number } {
  return {
    index: active ? (active.index + 1) % copies : 0,
    flag: scheme === 'flag' ? ACTIVE : ((active?.flag ?? 0) + 1) & 0xff,
  };
}
