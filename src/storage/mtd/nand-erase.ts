import type { NandFlash } from '../../../drivers/nand/flash.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { hex } from '../../../lib/numbers.ts';
import { newRecord, u16le, u32le } from '../../../lib/record.ts';
import type { ByteRange } from '../../../state/store.ts';
import type { Console } from '../../console/console.ts';

/** JFFS2's node that says a block was erased to the end. In a spare area it has no CRC. */
const CLEAN_MARKER = { magic: u16le(0), nodeType: u16le(2), totalLength: u32le(4) };
const CLEAN_MARKER_SIZE = 8;
const JFFS2_MAGIC = 0x1985;
const NODE_TYPE_CLEAN_MARKER = 0x2003;

/** So many spaces wipe out the rest of the progress line. */
const WIPE_WIDTH = 41;

export interface NandErase extends ByteRange {
  readonly flash: NandFlash;
  /** What the line about a failed block calls the chip. */
  readonly name: string;
  /** Bad blocks too. */
  readonly scrub?: boolean;
  /** Bad blocks do not count towards the length, as far as this offset. */
  readonly spreadTo?: number | undefined;
  /** Each block gets a clean marker. */
  readonly clean?: boolean | undefined;
  readonly quiet?: boolean;
}

/**
 * Erases the good blocks of a range, with U-Boot's account of it. It pauses before each, for Ctrl-C. As on a board, a
 * block that fails to erase is reported and passed over, and is not marked bad.
 */
export function* eraseNandByBlock(console: Console, erase: NandErase): Generator<void> {
  const { flash, name, offset, length, scrub, spreadTo, clean, quiet } = erase;
  if (offset % flash.eraseSize) throw new BoardError('Attempt to erase non block-aligned data');
  const total = Math.ceil(length / flash.eraseSize);
  const say = (text: string): void => {
    if (!quiet) console.print(text);
  };
  let shownPercent: number | undefined;
  for (let done = 0, block = offset; done < total; block += flash.eraseSize) {
    if (block >= (spreadTo ?? flash.size)) throw new BoardError('Size of erase exceeds limit', 'EFBIG');
    yield;
    if (!scrub && flash.isBad(block)) {
      say(`\rSkipping bad block at  0x${hex(block, 8)}${' '.repeat(WIPE_WIDTH)}\n`);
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
    if (clean) writeCleanMarker(flash, block);
    const percent = Math.floor((done * 100) / total);
    if (percent === shownPercent) continue;
    shownPercent = percent;
    say(`\rErasing at 0x${hex(block)} -- ${String(percent).padStart(3)}% complete.`);
    if (clean) say(` Cleanmarker written at 0x${hex(block)}.`);
  }
  say('\n');
}

/** The same, with no pause. */
export function eraseNand(console: Console, erase: NandErase): void {
  Array.from(eraseNandByBlock(console, erase));
}

function writeCleanMarker(flash: NandFlash, block: number): void {
  const marker = newRecord(CLEAN_MARKER, CLEAN_MARKER_SIZE, {
    magic: JFFS2_MAGIC,
    nodeType: NODE_TYPE_CLEAN_MARKER,
    totalLength: CLEAN_MARKER_SIZE,
  });
  flash.writeRaw(block, flash.ecc.spareWith(marker), flash.pageSize);
}
