import { padded, routeAroundBadBlocks } from '../../../drivers/flash/mtd.ts';
import { LOADED } from '../../../drivers/loaded.ts';
import { rawPageSize } from '../../../drivers/nand/geometry.ts';
import { type ByteString, sameBytes } from '../../../lib/bytes.ts';
import { BoardError, expectedFailure } from '../../../lib/errors.ts';
import { alignDown, alignUp, hex } from '../../../lib/numbers.ts';
import { parseHex, parseStrict } from '../../../lib/parse-number.ts';
import { type Command, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { tryOnDevice } from '../failure.ts';
import { heedInterrupt } from './interrupt.ts';
import { announceRange, currentNand, type NandRange, rangeToEnd } from './nand-device.ts';

type Direction = 'read' | 'write';

/** Old spellings of the plain form. */
const PLAIN_SUFFIXES = ['', '.jffs2', '.e', '.i'];
const FIX = 'erase before writing, and mark a block that keeps failing with nand markbad';

const mismatch = (): BoardError => new BoardError('the flash does not read back as it was written', 'EIO');

/** Without the pages at its end that hold only 0xff. */
function trimmed(data: Uint8Array, pageSize: number): Uint8Array {
  return data.subarray(0, alignUp(data.findLastIndex((byte) => byte !== 0xff) + 1, pageSize));
}

async function moveData(
  firmware: Firmware,
  direction: Direction,
  address: number,
  range: NandRange,
  trim: boolean,
): Promise<void> {
  const { console, ram, events } = firmware;
  const { flash, offset, length, limit, number } = range;
  const reads = direction === 'read';
  if (offset % flash.pageSize) throw new BoardError(`Attempt to ${direction} non page-aligned data`);
  const { pieces, skipped, complete } = routeAroundBadBlocks(flash, offset, length);
  if (!complete) throw new BoardError(`Attempt to ${direction} outside the flash area`);
  if (pieces.some((piece) => piece.offset >= limit))
    throw new BoardError(`Size of ${direction} exceeds partition or device limit`);
  // Claimed as a whole, the destination is one piece of host memory.
  if (reads) ram.writable(address, length);
  else ram.check(address, length);
  const unreported = [...skipped];
  for (const { offset: at, size, done } of pieces) {
    await heedInterrupt(firmware);
    while ((unreported[0] ?? at) < at)
      console.println(`${reads ? 'Skipping' : 'Skip'} bad block 0x${hex(unreported.shift() ?? 0, 8)}`);
    const failure = tryOnDevice(firmware, FIX, () => {
      if (reads) {
        if (!flash.read(at, ram.writable(address + done, size)).uncorrectable) return;
        throw new BoardError(`the block at 0x${hex(at)} has more flipped bits than its ECC corrects`, 'EBADMSG');
      }
      const data = ram.view(address + done, size);
      if (!flash.writeVerified(at, trim ? trimmed(data, flash.pageSize) : data)) throw mismatch();
    });
    if (failure)
      throw new BoardError(`NAND ${reads ? 'read from' : 'write to'} offset ${hex(at)} failed ${failure.errno}`);
  }
  if (reads) events.emit(LOADED, { address, length, source: { kind: 'flash', device: `nand ${number}`, offset } });
}

/** The spare areas of successive pages, one after another. U-Boot writes only one. */
function moveSpare(
  { ram }: Firmware,
  direction: Direction,
  address: number,
  { flash, offset, length }: NandRange,
): void {
  const { pageSize, oobSize } = flash;
  const first = alignDown(offset, pageSize);
  if (direction === 'write') {
    if (length > oobSize) throw new BoardError(`Attempt to write past the ${oobSize} spare bytes of a page`);
    flash.writeRaw(first, padded(ram.view(address, length), oobSize), pageSize);
    return;
  }
  const memory = ram.writable(address, length);
  for (let done = 0; done < length; done += oobSize) {
    flash.readRaw(first + (done / oobSize) * pageSize, memory.subarray(done, done + oobSize), pageSize);
  }
}

async function moveRaw(
  firmware: Firmware,
  direction: Direction,
  address: number,
  range: NandRange,
  verifies: boolean,
): Promise<void> {
  const { flash, offset, length } = range;
  const size = rawPageSize(flash);
  if (offset % flash.pageSize) throw new BoardError(`Attempt to ${direction} non page-aligned data`);
  firmware.ram.check(address, length);
  for (let done = 0, page = offset; done < length; done += size, page += flash.pageSize) {
    await heedInterrupt(firmware);
    const failure = tryOnDevice(firmware, FIX, () => {
      if (direction === 'read') return flash.readRaw(page, firmware.ram.writable(address + done, size));
      const raw = firmware.ram.view(address + done, size);
      flash.writeRaw(page, raw);
      const found = Buffer.from(raw);
      if (verifies) flash.readRaw(page, found);
      if (!sameBytes(found, raw)) throw mismatch();
    });
    if (failure) throw new BoardError(`raw_access: error at offset ${hex(page)}, ret ${failure.errno}`);
  }
}

async function report(
  { console }: Firmware,
  direction: Direction,
  length: number,
  move: () => unknown,
): Promise<number> {
  const verb = direction === 'read' ? 'read' : 'written';
  try {
    await move();
  } catch (thrown) {
    console.println(`${expectedFailure(thrown).message}\n 0 bytes ${verb}: ERROR`);
    return 1;
  }
  console.println(` ${length} bytes ${verb}: OK`);
  return 0;
}

/** A range without a size holds less by its bad blocks. */
function withoutBadBlocks({ console }: Firmware, range: NandRange): NandRange {
  const { flash, offset, length, limit } = range;
  const bad = routeAroundBadBlocks(flash, offset, length, limit).skipped.length;
  const adjusted = Math.max(0, length - bad * flash.eraseSize);
  if (bad) console.println(`size adjusted to 0x${hex(adjusted)} (${bad} bad blocks)`);
  return { ...range, length: adjusted };
}

function runRaw(firmware: Firmware, direction: Direction, args: readonly ByteString[], verifies: boolean) {
  const [address = '', place = '', countText = '1'] = args;
  const whole = rangeToEnd(firmware, place);
  if (!whole) return 1;
  const count = parseStrict(countText, 16);
  if (count === undefined) throw new BoardError(`'${countText}' is not a number`);
  if (count * whole.flash.pageSize > whole.length) {
    firmware.console.println('Size exceeds partition or device limit');
    return USAGE;
  }
  const range = { ...whole, length: count * rawPageSize(whole.flash) };
  return report(firmware, direction, range.length, () =>
    moveRaw(firmware, direction, parseHex(address), range, verifies),
  );
}

function transfer(direction: Direction, summary: string, details: string[]): Command {
  return {
    name: direction,
    stem: direction,
    summary,
    usage: '<address> <offset>|<partition> [<size>]',
    details: ['.raw  whole pages, each with its spare area, and no ECC; <size> counts pages', ...details].join('\n'),
    run(firmware, args, { word }) {
      currentNand(firmware);
      const [addressText = '', place, size] = args;
      if (place === undefined) return USAGE;
      firmware.console.print(`\nNAND ${direction}: `);
      const suffix = word.replace(/^[^.]*/, '');
      if (suffix.startsWith('.raw')) return runRaw(firmware, direction, args, suffix !== '.raw.noverify');
      const given = announceRange(firmware, place, size);
      if (!given) return 1;
      const range = size === undefined ? withoutBadBlocks(firmware, given) : given;
      const address = parseHex(addressText);
      if (suffix === '.oob')
        return report(firmware, direction, range.length, () => moveSpare(firmware, direction, address, range));
      const trim = suffix === '.trimffs' && direction === 'write';
      if (!trim && !PLAIN_SUFFIXES.includes(suffix)) throw new BoardError(`Unknown nand command suffix '${suffix}'.`);
      return report(firmware, direction, range.length, () => moveData(firmware, direction, address, range, trim));
    },
  };
}

export const read = transfer('read', 'copy to memory, skipping bad blocks', ['.oob  the spare areas alone']);

export const write = transfer('write', 'program erased pages and verify them, skipping bad blocks', [
  '.raw.noverify  the same, without reading back',
  '.oob  the spare area of one page',
  '.trimffs  leave the pages of 0xff at the end of each block erased, as UBI images need',
]);
