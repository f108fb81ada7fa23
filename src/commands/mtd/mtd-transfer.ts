import type { Mtd } from '../../../drivers/flash/mtd.ts';
import { LOADED } from '../../../drivers/loaded.ts';
import type { NandFlash } from '../../../drivers/nand/flash.ts';
import { rawPageSize } from '../../../drivers/nand/geometry.ts';
import { isFilledWith, toHex } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { alignDown, alignUp, hex, KiB } from '../../../lib/numbers.ts';
import { parseHex } from '../../../lib/parse-number.ts';
import type { Command } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { type MtdEntry, openEntry } from '../../storage/mtd/table.ts';
import { tryOnDevice } from '../failure.ts';
import { heedInterrupt } from './interrupt.ts';
import { completeEntry, findEntry, nandOf } from './mtd-entry.ts';

const MODES = ['raw', 'oob', 'dontskipff'] as const;
const LINE_BYTES = 16;
const FIX = 'check the range against mtd list, and erase before writing';

interface Transfer {
  readonly entry: MtdEntry;
  readonly mtd: Mtd;
  readonly nand: NandFlash | undefined;
  readonly writes: boolean;
  readonly modes: readonly (typeof MODES)[number][];
}

/** How many spare bytes go with each page: all of them if raw, or else those that the ECC leaves free. */
function spareBytes({ nand, modes }: Transfer): number {
  if (!nand || !modes.includes('oob')) return 0;
  return modes.includes('raw') ? nand.oobSize : nand.ecc.free.length;
}

function checkRead({ uncorrectable }: { uncorrectable: boolean }): void {
  if (uncorrectable) throw new BoardError('a page has more flipped bits than its ECC corrects', 'EBADMSG');
}

/** One page of NAND, or any piece of NOR. */
function movePiece(
  { entry, mtd, nand, writes, modes }: Transfer,
  offset: number,
  data: Uint8Array,
  spare: Uint8Array,
): void {
  const isRaw = modes.includes('raw');
  if (offset + data.length > mtd.size) throw new BoardError(`the range passes the end of ${entry.name}`);
  if (writes && entry.readOnly) throw new BoardError(`${entry.name} is read-only`, 'EROFS');
  if (!nand) {
    if (writes) mtd.write(offset, data);
    else mtd.read(offset, data);
    return;
  }
  const raw = Buffer.alloc(rawPageSize(nand), 0xff);
  const rawSpare = raw.subarray(nand.pageSize);
  if (writes) {
    raw.set(data);
    rawSpare.set(isRaw ? spare : nand.ecc.spareWith(spare));
    if (!isRaw) nand.ecc.seal(raw);
    if (modes.includes('dontskipff') || !isFilledWith(raw, 0xff)) nand.writeRaw(entry.offset + offset, raw);
    return;
  }
  nand.readRaw(entry.offset + offset, raw);
  if (!isRaw) checkRead(nand.ecc.correct(raw));
  data.set(raw.subarray(0, nand.pageSize));
  spare.set(spare.map((_, index) => rawSpare[isRaw ? index : (nand.ecc.free[index] ?? 0)] ?? 0));
}

/** `memory` has all the data, and then the spare bytes of all the pages. Bad blocks are skipped. */
async function move(
  firmware: Firmware,
  transfer: Transfer,
  start: number,
  length: number,
  memory: Uint8Array,
): Promise<void> {
  const { entry, mtd, nand, writes } = transfer;
  const perPage = spareBytes(transfer);
  for (let done = 0, offset = start; done < length; ) {
    await heedInterrupt(firmware);
    const blockEnd = alignDown(offset, mtd.eraseSize) + mtd.eraseSize;
    const failure = tryOnDevice(firmware, FIX, () => {
      if (offset < mtd.size && mtd.isBad(offset)) offset = blockEnd + (done ? 0 : offset % mtd.eraseSize);
      while (done < length && offset < blockEnd) {
        const size = nand ? nand.pageSize : Math.min(length - done, blockEnd - offset);
        const spareAt = length + (done / mtd.writeSize) * perPage;
        movePiece(transfer, offset, memory.subarray(done, done + size), memory.subarray(spareAt, spareAt + perPage));
        done += size;
        offset += size;
      }
    });
    if (!failure) continue;
    firmware.console.println(`Failure while ${writes ? 'writing' : 'reading'} at offset 0x${hex(offset)}`);
    throw new BoardError(`${writes ? 'Write' : 'Read'} on ${entry.name} failed with error ${failure.errno}`);
  }
}

function dumpLines(bytes: Uint8Array, start: number): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += LINE_BYTES) {
    const half = (from: number): string => toHex(bytes.subarray(from, from + LINE_BYTES / 2), ' ');
    text += `0x${hex(start + at, 8)}:\t${half(at)}  ${half(at + LINE_BYTES / 2)} \n`;
  }
  return text;
}

async function show(
  firmware: Firmware,
  transfer: Transfer,
  offset: number,
  length: number,
  memory: Uint8Array,
): Promise<void> {
  const { console } = firmware;
  const perPage = spareBytes(transfer);
  const step = transfer.nand?.pageSize ?? 4 * KiB;
  if (!transfer.nand) console.println(`\nDump ${length} data bytes from 0x${hex(offset)}:`);
  for (let done = 0, spareAt = length; done < length; done += step, spareAt += perPage) {
    await heedInterrupt(firmware);
    const page = `0x${hex(offset + done, 8)}`;
    if (transfer.nand) console.println(`\nDump ${step} data bytes from ${page}:`);
    console.print(dumpLines(memory.subarray(done, Math.min(done + step, length)), offset + done));
    if (perPage)
      console.print(
        `Dump ${perPage} OOB bytes from page at ${page}:\n${dumpLines(memory.subarray(spareAt, spareAt + perPage), 0)}`,
      );
  }
}

function transferCommand(name: 'read' | 'write' | 'dump', summary: string, details: readonly string[]): Command {
  const usesRam = name !== 'dump';
  return {
    ...{ name, summary, complete: completeEntry, minArgs: usesRam ? 2 : 1, maxArgs: usesRam ? 4 : 3 },
    usage: `<name> ${usesRam ? '<address> ' : ''}[<offset> [<size>]]`,
    details: details.join('\n'),
    async run(firmware, [entryName = '', ...numbers], { word }) {
      const { console, ram, clock, events } = firmware;
      const entry = findEntry(firmware, entryName);
      const mtd = openEntry(entry);
      const nand = nandOf(entry);
      const writes = name === 'write';
      const modes = nand ? MODES.filter((mode) => word.includes(`.${mode}`) && (writes || mode !== 'dontskipff')) : [];
      const transfer = { entry, mtd, nand, writes, modes };
      const [address = 0, offset = 0, size = usesRam ? mtd.size : mtd.writeSize] = [
        ...(usesRam ? [] : [0]),
        ...numbers.map(parseHex),
      ];
      const page = `0x${hex(mtd.writeSize)}`;
      if (offset % mtd.writeSize) throw new BoardError(`Offset not aligned with a page (${page})`);
      const length = alignUp(size, mtd.writeSize);
      if (length !== size) console.println(`Size not on a page boundary (${page}), rounding to 0x${hex(length)}`);
      const pages = length / mtd.writeSize;
      const total = length + pages * spareBytes(transfer);
      if (!usesRam && length > Math.min(mtd.size, ram.size))
        throw new BoardError('Could not map/allocate the user buffer');
      const memory = usesRam ? ram[writes ? 'view' : 'writable'](address, total) : Buffer.alloc(total);
      const amount = `${length} byte(s)${nand ? ` (${pages} page(s))` : ''}`;
      console.println(
        `${writes ? 'Writing' : 'Reading'} ${amount} at offset 0x${hex(offset, 8)}${modes.map((mode) => ` [${mode}]`).join('')}`,
      );
      const started = clock.micros();
      await move(firmware, transfer, offset, length, memory);
      if (word.includes('.benchmark')) {
        const speed = Math.floor((length / KiB / Math.max(1, clock.micros() - started)) * 1e6);
        console.println(`${writes ? 'Write' : 'Read'} speed: ${speed}kiB/s`);
      }
      if (name === 'read')
        events.emit(LOADED, { address, length, source: { kind: 'flash', device: `mtd ${entry.name}`, offset } });
      if (name === 'dump') await show(firmware, transfer, offset, length, memory);
      return 0;
    },
  };
}

const SUFFIXES = ['.raw  without ECC', '.oob  with spare bytes, which follow all the data in memory'];

export const read = transferCommand('read', 'copy to memory, skipping bad blocks', [
  ...SUFFIXES,
  '.benchmark  show the speed',
]);
export const write = transferCommand('write', 'program erased flash, skipping bad blocks', [
  ...SUFFIXES,
  '.dontskipff  program pages of 0xff too',
]);
export const dump = transferCommand('dump', 'show a page, or a range', ['.raw  without ECC', '.oob  with spare bytes']);
