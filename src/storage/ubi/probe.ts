import type { Mtd } from '../../../drivers/flash/mtd.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { decodeEcHeader, HEADER_SIZE } from './format.ts';

/** So many blocks at the start of a partition are looked at, since the first may be bad or damaged. */
const PROBED_BLOCKS = 8;

/** Where the UBI on `mtd` has its VID headers, without attaching it. Undefined if it shows no sign of UBI. */
export function probeVidOffset(mtd: Mtd): number | undefined {
  const bytes = Buffer.alloc(HEADER_SIZE);
  const end = Math.min(mtd.size, PROBED_BLOCKS * mtd.eraseSize);
  for (let offset = 0; offset < end; offset += mtd.eraseSize) {
    const header = attempt(() => {
      mtd.read(offset, bytes);
      return decodeEcHeader(bytes);
    });
    if (header && !(header instanceof BoardError)) return header.vidOffset;
  }
  return undefined;
}
