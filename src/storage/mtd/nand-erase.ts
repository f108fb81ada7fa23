import type { NandFlash } from '../../../drivers/nand/flash.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { hex } from '../../../lib/numbers.ts';
import type { Console } from '../../console/console.ts';

/** JFFS2's node that says a block was erased to the end. */
const CLEAN_MARKER = [0x85, 0x19, 0x03, 0x20, 0x08, 0, 0, 0];

export interface EraseOptions {
  /** Bad blocks too. */
  readonly scrub?: boolean;
  /** Bad blocks do not count towards the length, as far as this offset. */
  readonly spreadTo?: number | undefined;
  readonly clean?: boolean;
  readonly quiet?: boolean;
}

/**
 * Erases the good blocks of a range, with U-Boot's account of it. It pauses after each, for Ctrl-C. As on a board, a
 * block that fails to erase is reported and passed over, and is not marked bad.
 */
export function* eraseNand(
  console: Console,
  { name, flash }: { name: string; flash: NandFlash },
  offset: number,
  length: number,
  { scrub = false, spreadTo, clean = false, quiet = false }: EraseOptions = {},
): Generator<void> {
  if (offset % flash.eraseSize) throw new BoardError('Attempt to erase non block-aligned data');
  const total = Math.ceil(length / flash.eraseSize);
  const say = (text: string): unknown => quiet || console.print(text);
  let shown = -1;
  for (let done = 0, block = offset; done < total; block += flash.eraseSize) {
    if (block >= (spreadTo ?? flash.size)) throw new BoardError('Size of erase exceeds limit', 'EFBIG');
    yield;
    if (!scrub && flash.isBad(block)) {
      say(`\rSkipping bad block at  0x${hex(block, 8)}${' '.repeat(41)}\n`);
      if (spreadTo === undefined) done++;
      continue;
    }
    done++;
    const failure = attempt(() => flash.scrub(block));
    if (failure && failure.code !== 'EIO') throw failure;
    if (failure) {
      console.println(`\n${name}: MTD Erase failure: ${failure.errno}`);
      continue;
    }
    if (clean) flash.writeRaw(block, flash.ecc.spareWith(Uint8Array.from(CLEAN_MARKER)), flash.pageSize);
    const percent = Math.floor((done * 100) / total);
    if (percent === shown) continue;
    shown = percent;
    say(`\rErasing at 0x${hex(block)} -- ${String(percent).padStart(3)}% complete.`);
    if (clean) say(` Cleanmarker written at 0x${hex(block)}.`);
  }
  say('\n');
}
