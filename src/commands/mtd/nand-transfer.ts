import { LOADED } from '../../../drivers/loaded.ts';
import { rawPageSize } from '../../../drivers/nand/geometry.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError, expectedFailure } from '../../../lib/errors.ts';
import { hex } from '../../../lib/numbers.ts';
import { parseHex, parseStrict } from '../../../lib/parse-number.ts';
import { type Command, type Outcome, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { badBlocksOf } from '../../storage/mtd/bad-blocks.ts';
import {
  checkFitsSpareArea,
  checkPageAligned,
  type Direction,
  readCorrected,
  readSpareAreas,
  routeData,
  writeRawVerified,
  writeSpareArea,
  writeVerified,
} from '../../storage/mtd/nand-transfer.ts';
import { withoutErasedEnd } from '../../storage/mtd/padding.ts';
import { tryOnDevice } from '../failure.ts';
import { heedInterrupt } from './interrupt.ts';
import { announceRange, currentNand, type NumberedRange, rangeToEnd } from './nand-device.ts';

/** Old spellings of the plain form. */
const PLAIN_SUFFIXES = ['', '.jffs2', '.e', '.i'];
const FIX = 'erase before writing, and mark a block that keeps failing with nand markbad';

/** What the command's word and its first argument say. */
interface Form {
  readonly direction: Direction;
  readonly suffix: ByteString;
  readonly address: number;
}

type Transfer = Form & NumberedRange;
type Mover = (firmware: Firmware, transfer: Transfer) => void | Promise<void>;

async function readData(firmware: Firmware, transfer: Transfer): Promise<void> {
  const { console, ram, events } = firmware;
  const { flash, number, address, offset, length } = transfer;
  const pieces = routeData(transfer, 'read');
  // Claimed as a whole, the destination is one piece of host memory.
  ram.writable(address, length);
  for (const piece of pieces) {
    await heedInterrupt(firmware);
    for (const block of piece.skipped) console.println(`Skipping bad block 0x${hex(block, 8)}`);
    const failure = tryOnDevice(firmware, FIX, () => {
      readCorrected(flash, piece.offset, ram.writable(address + piece.done, piece.length));
    });
    if (failure) throw new BoardError(`NAND read from offset ${hex(piece.offset)} failed ${failure.errno}`);
  }
  events.emit(LOADED, { address, length, source: { kind: 'flash', device: `nand ${number}`, offset } });
}

async function writeData(firmware: Firmware, transfer: Transfer): Promise<void> {
  const { console, ram } = firmware;
  const { flash, suffix, address, length } = transfer;
  const pieces = routeData(transfer, 'write');
  ram.check(address, length);
  for (const piece of pieces) {
    await heedInterrupt(firmware);
    for (const block of piece.skipped) console.println(`Skip bad block 0x${hex(block, 8)}`);
    const failure = tryOnDevice(firmware, FIX, () => {
      const data = ram.view(address + piece.done, piece.length);
      writeVerified(flash, piece.offset, suffix === '.trimffs' ? withoutErasedEnd(data, flash.pageSize) : data);
    });
    if (failure) throw new BoardError(`NAND write to offset ${hex(piece.offset)} failed ${failure.errno}`);
  }
}

function moveSpare({ ram }: Firmware, { direction, flash, address, offset, length }: Transfer): void {
  if (direction === 'read') {
    readSpareAreas(flash, offset, ram.writable(address, length));
  } else {
    checkFitsSpareArea(flash, length);
    writeSpareArea(flash, offset, ram.view(address, length));
  }
}

/** The transfer's length counts the spare areas too. */
async function moveRaw(firmware: Firmware, transfer: Transfer): Promise<void> {
  const { ram } = firmware;
  const { direction, suffix, flash, address, offset, length } = transfer;
  const size = rawPageSize(flash);
  checkPageAligned(transfer, direction);
  ram.check(address, length);
  for (let index = 0; index * size < length; index++) {
    await heedInterrupt(firmware);
    const page = offset + index * flash.pageSize;
    const inRam = address + index * size;
    const failure = tryOnDevice(firmware, FIX, () => {
      if (direction === 'read') flash.readRaw(page, ram.writable(inRam, size));
      else if (suffix === '.raw.noverify') flash.writeRaw(page, ram.view(inRam, size));
      else writeRawVerified(flash, page, ram.view(inRam, size));
    });
    if (failure) throw new BoardError(`raw_access: error at offset ${hex(page)}, ret ${failure.errno}`);
  }
}

function moverFor({ direction, suffix }: Form): Mover {
  if (suffix === '.oob') return moveSpare;
  if (suffix === '.trimffs' && direction === 'write') return writeData;
  if (!PLAIN_SUFFIXES.includes(suffix)) throw new BoardError(`Unknown nand command suffix '${suffix}'.`);
  return direction === 'read' ? readData : writeData;
}

/** Makes the transfer, and ends with U-Boot's line about it. */
async function runTransfer(firmware: Firmware, transfer: Transfer, move: Mover): Promise<Outcome> {
  const verb = transfer.direction === 'read' ? 'read' : 'written';
  try {
    await move(firmware, transfer);
  } catch (thrown) {
    firmware.console.println(`${expectedFailure(thrown).message}\n 0 bytes ${verb}: ERROR`);
    return 1;
  }
  firmware.console.println(` ${transfer.length} bytes ${verb}: OK`);
  return 0;
}

/** A range without a size holds less by its bad blocks. */
function withoutBadBlocks({ console }: Firmware, range: NumberedRange): NumberedRange {
  const bad = badBlocksOf(range.flash, range).length;
  const length = Math.max(0, range.length - bad * range.flash.eraseSize);
  if (bad > 0) console.println(`size adjusted to 0x${hex(length)} (${bad} bad blocks)`);
  return { ...range, length };
}

function runRaw(firmware: Firmware, form: Form, place: ByteString, countText = '1'): Outcome | Promise<Outcome> {
  const whole = rangeToEnd(firmware, place);
  const count = parseStrict(countText, 16);
  if (count === undefined) throw new BoardError(`'${countText}' is not a number`);
  if (count * whole.flash.pageSize > whole.length) {
    firmware.console.println('Size exceeds partition or device limit');
    return USAGE;
  }
  return runTransfer(firmware, { ...form, ...whole, length: count * rawPageSize(whole.flash) }, moveRaw);
}

function transferCommand(direction: Direction, summary: string, details: string[]): Command {
  return {
    name: direction,
    stem: direction,
    summary,
    usage: '<address> <offset>|<partition> [<size>]',
    details: ['.raw  whole pages, each with its spare area, and no ECC; <size> counts pages', ...details].join('\n'),
    run(firmware, [addressText = '', place, size], { word }) {
      currentNand(firmware);
      if (place === undefined) return USAGE;
      firmware.console.print(`\nNAND ${direction}: `);
      const form = { direction, suffix: word.replace(/^[^.]*/, ''), address: parseHex(addressText) };
      if (form.suffix.startsWith('.raw')) return runRaw(firmware, form, place, size);
      const given = announceRange(firmware, place, size);
      const range = size === undefined ? withoutBadBlocks(firmware, given) : given;
      return runTransfer(firmware, { ...form, ...range }, moverFor(form));
    },
  };
}

export const read = transferCommand('read', 'copy to memory, skipping bad blocks', ['.oob  the spare areas alone']);

export const write = transferCommand('write', 'program erased pages and verify them, skipping bad blocks', [
  '.raw.noverify  the same, without reading back',
  '.oob  the spare area of one page',
  '.trimffs  leave the pages of 0xff at the end of each block erased, as UBI images need',
]);
