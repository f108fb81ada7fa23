import { LOADED } from '../../../drivers/loaded.ts';
import { type ByteString, toHex } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { alignUp, hex, KiB } from '../../../lib/numbers.ts';
import { parseHex } from '../../../lib/parse-number.ts';
import type { ByteRange } from '../../../state/store.ts';
import { defineCommand } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import type { Direction } from '../../storage/mtd/nand-transfer.ts';
import type { MtdEntry } from '../../storage/mtd/table.ts';
import { MtdTransfer, type PageMode, spareBytesPerPage, type TransferRequest } from '../../storage/mtd/transfer.ts';
import { tryOnDevice } from '../failure.ts';
import { heedInterrupt } from './interrupt.ts';
import { completeEntry, requireEntry } from './mtd-entry.ts';

/** The suffixes that count on NAND. */
const MODES: Record<Direction, readonly PageMode[]> = { read: ['raw', 'oob'], write: ['raw', 'oob', 'dontskipff'] };
const WORDS = {
  read: { noun: 'Read', heading: 'Reading', doing: 'reading' },
  write: { noun: 'Write', heading: 'Writing', doing: 'writing' },
};
const LINE_BYTES = 16;
/** A dump of NOR heeds Ctrl-C after so many bytes. */
const NOR_DUMP_BYTES = 4 * KiB;
const FIX = 'check the range against mtd list, and erase before writing';

const writeSizeOf = ({ chip }: MtdEntry): number => chip.open().writeSize;
const pageCountOf = ({ entry, length }: TransferRequest): number => length / writeSizeOf(entry);

/** The bytes of memory that a transfer takes: its data and its spare bytes. */
function memoryLength(request: TransferRequest): number {
  return request.length + pageCountOf(request) * spareBytesPerPage(request);
}

/** Reads `[<offset> [<size>]]`, and rounds the size up to whole pages. */
function parseRange(
  { console }: Firmware,
  entry: MtdEntry,
  args: readonly ByteString[],
  defaultSize: number,
): ByteRange {
  const [offset = 0, size = defaultSize] = args.map(parseHex);
  const writeSize = writeSizeOf(entry);
  if (offset % writeSize) throw new BoardError(`Offset not aligned with a page (0x${hex(writeSize)})`);
  const length = alignUp(size, writeSize);
  if (length !== size) {
    console.println(`Size not on a page boundary (0x${hex(writeSize)}), rounding to 0x${hex(length)}`);
  }
  return { offset, length };
}

function requestFor(entry: MtdEntry, direction: Direction, word: ByteString, range: ByteRange): TransferRequest {
  const modes = entry.chip.type === 'nand' ? MODES[direction].filter((mode) => word.includes(`.${mode}`)) : [];
  return { ...range, entry, direction, modes };
}

function describe(request: TransferRequest): string {
  const { entry, direction, offset, length, modes } = request;
  const pages = entry.chip.type === 'nand' ? ` (${pageCountOf(request)} page(s))` : '';
  const marks = modes.map((mode) => ` [${mode}]`).join('');
  return `${WORDS[direction].heading} ${length} byte(s)${pages} at offset 0x${hex(offset, 8)}${marks}`;
}

/** Makes the transfer, with U-Boot's account of it. */
async function move(firmware: Firmware, request: TransferRequest, memory: Uint8Array, word: ByteString): Promise<void> {
  const { console, clock } = firmware;
  const { noun, doing } = WORDS[request.direction];
  console.println(describe(request));
  const started = clock.micros();
  const transfer = new MtdTransfer(request, memory);
  while (!transfer.finished) {
    await heedInterrupt(firmware);
    const failure = tryOnDevice(firmware, FIX, () => transfer.moveBlock());
    if (failure) {
      console.println(`Failure while ${doing} at offset 0x${hex(transfer.offset)}`);
      throw new BoardError(`${noun} on ${request.entry.name} failed with error ${failure.errno}`);
    }
  }
  if (word.includes('.benchmark')) {
    const micros = Math.max(1, clock.micros() - started);
    console.println(`${noun} speed: ${Math.floor((request.length / KiB / micros) * 1e6)}kiB/s`);
  }
}

function dumpLines(bytes: Uint8Array, start: number): string {
  const half = (from: number): string => toHex(bytes.subarray(from, from + LINE_BYTES / 2), ' ');
  let text = '';
  for (let at = 0; at < bytes.length; at += LINE_BYTES) {
    text += `0x${hex(start + at, 8)}:\t${half(at)}  ${half(at + LINE_BYTES / 2)} \n`;
  }
  return text;
}

async function showPages(firmware: Firmware, request: TransferRequest, memory: Uint8Array): Promise<void> {
  const { console } = firmware;
  const pageSize = writeSizeOf(request.entry);
  const spareBytes = spareBytesPerPage(request);
  for (let page = 0; page < pageCountOf(request); page++) {
    await heedInterrupt(firmware);
    const dataAt = page * pageSize;
    const offset = request.offset + dataAt;
    console.println(`\nDump ${pageSize} data bytes from 0x${hex(offset, 8)}:`);
    console.print(dumpLines(memory.subarray(dataAt, dataAt + pageSize), offset));
    if (spareBytes === 0) continue;
    const spareAt = request.length + page * spareBytes;
    const spareLines = dumpLines(memory.subarray(spareAt, spareAt + spareBytes), 0);
    console.print(`Dump ${spareBytes} OOB bytes from page at 0x${hex(offset, 8)}:\n${spareLines}`);
  }
}

async function showBytes(firmware: Firmware, { offset, length }: ByteRange, memory: Uint8Array): Promise<void> {
  firmware.console.println(`\nDump ${length} data bytes from 0x${hex(offset)}:`);
  for (let done = 0; done < length; done += NOR_DUMP_BYTES) {
    await heedInterrupt(firmware);
    firmware.console.print(dumpLines(memory.subarray(done, done + NOR_DUMP_BYTES), offset + done));
  }
}

const RAW_NOTE = '.raw  without ECC';
const OOB_NOTE = '.oob  with spare bytes, which follow all the data in memory';

export const read = defineCommand({
  name: 'read',
  summary: 'copy to memory, skipping bad blocks',
  usage: '<name> <address> [<offset> [<size>]]',
  details: [RAW_NOTE, OOB_NOTE, '.benchmark  show the speed'].join('\n'),
  minArgs: 2,
  maxArgs: 4,
  complete: completeEntry,
  async run(firmware, [name = '', addressText = '', ...rangeArgs], { word }) {
    const entry = requireEntry(firmware, name);
    const address = parseHex(addressText);
    const request = requestFor(entry, 'read', word, parseRange(firmware, entry, rangeArgs, entry.size));
    await move(firmware, request, firmware.ram.writable(address, memoryLength(request)), word);
    const { offset, length } = request;
    firmware.events.emit(LOADED, { address, length, source: { kind: 'flash', device: `mtd ${entry.name}`, offset } });
  },
});

export const write = defineCommand({
  name: 'write',
  summary: 'program erased flash, skipping bad blocks',
  usage: '<name> <address> [<offset> [<size>]]',
  details: [RAW_NOTE, OOB_NOTE, '.dontskipff  program pages of 0xff too'].join('\n'),
  minArgs: 2,
  maxArgs: 4,
  complete: completeEntry,
  async run(firmware, [name = '', addressText = '', ...rangeArgs], { word }) {
    const entry = requireEntry(firmware, name);
    const request = requestFor(entry, 'write', word, parseRange(firmware, entry, rangeArgs, entry.size));
    await move(firmware, request, firmware.ram.view(parseHex(addressText), memoryLength(request)), word);
  },
});

export const dump = defineCommand({
  name: 'dump',
  summary: 'show a page, or a range',
  usage: '<name> [<offset> [<size>]]',
  details: [RAW_NOTE, '.oob  with spare bytes'].join('\n'),
  minArgs: 1,
  maxArgs: 3,
  complete: completeEntry,
  async run(firmware, [name = '', ...rangeArgs], { word }) {
    const entry = requireEntry(firmware, name);
    const request = requestFor(entry, 'read', word, parseRange(firmware, entry, rangeArgs, writeSizeOf(entry)));
    if (request.length > Math.min(entry.size, firmware.ram.size)) {
      throw new BoardError('Could not map/allocate the user buffer');
    }
    const memory = Buffer.alloc(memoryLength(request));
    await move(firmware, request, memory, word);
    if (entry.chip.type === 'nand') await showPages(firmware, request, memory);
    else await showBytes(firmware, request, memory);
  },
});
