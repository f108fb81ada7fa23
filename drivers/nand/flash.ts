import { attempt, BoardError } from '../../lib/errors.ts';
import { alignDown, hex } from '../../lib/numbers.ts';
import { ERASED, isErased } from '../flash/cells.ts';
import type { Mtd, ReadResult } from '../flash/mtd.ts';
import { defineClass } from '../model/driver.ts';
import type { PageEcc } from './ecc/page.ts';
import { columnCycles, type Geometry, hasSmallPages, markerOffset, rawPageSize, rowCycles } from './geometry.ts';
import { waitUntilReady } from './identify.ts';
import { type NandPort, OP, STATUS } from './protocol.ts';

export const NAND = defineClass<NandFlash>('nand');

/** A bad block has its mark in one of its first so many pages. */
const MARKED_PAGES = 2;
const BAD_MARK = 0x00;
/** The share of the ECC's strength from which data should be moved. */
const BITFLIP_SHARE = 3 / 4;

/** The part of a transfer that is in one page. */
interface PageSpan {
  /** The offset of the page. */
  readonly page: number;
  /** Columns in the page. */
  readonly start: number;
  readonly end: number;
  /** How many bytes of the transfer come before it. */
  readonly done: number;
}

/** A column or a row as address cycles, lowest byte first. */
function cyclesOf(value: number, count: number): number[] {
  return [value & 0xff, (value >> 8) & 0xff, (value >> 16) & 0xff].slice(0, count);
}

/** The firmware's driver for raw NAND. It knows the chip only through its pins. */
export class NandFlash implements Mtd, Geometry {
  readonly type = 'nand';
  readonly size: number;
  readonly eraseSize: number;
  readonly pageSize: number;
  readonly oobSize: number;
  readonly writeSize: number;
  readonly subpageSize: number;
  readonly bitflipThreshold: number;
  readonly #raw: Uint8Array;

  /** `knownBad` is the bad-block table, by offset. A block's marks are read when it is first asked about. */
  constructor(
    geometry: Geometry,
    readonly ecc: PageEcc,
    private readonly port: NandPort,
    private readonly knownBad: Map<number, boolean>,
  ) {
    this.size = geometry.size;
    this.eraseSize = geometry.eraseSize;
    this.pageSize = geometry.pageSize;
    this.oobSize = geometry.oobSize;
    this.writeSize = geometry.pageSize;
    this.subpageSize = ecc.subpageSize;
    this.bitflipThreshold = Math.ceil((ecc.code?.strength ?? 0) * BITFLIP_SHARE);
    this.#raw = new Uint8Array(rawPageSize(geometry));
  }

  read(offset: number, into: Uint8Array): ReadResult {
    const total = { bitflips: 0, uncorrectable: false };
    for (const { page, start, end, done } of this.#spans(offset, into.length)) {
      this.readRaw(page, this.#raw);
      const { bitflips, uncorrectable } = this.ecc.correct(this.#raw, start, end);
      into.set(this.#raw.subarray(start, end), done);
      total.bitflips = Math.max(total.bitflips, bitflips);
      total.uncorrectable ||= uncorrectable;
    }
    return total;
  }

  write(offset: number, data: Uint8Array): void {
    if (offset % this.subpageSize) throw new BoardError(`0x${hex(offset)} is not at the start of a page`);
    for (const { page, start, end, done } of this.#spans(offset, data.length)) {
      this.#raw.fill(ERASED);
      this.#raw.set(data.subarray(done, done + end - start), start);
      this.ecc.seal(this.#raw);
      this.writeRaw(page, this.#raw);
    }
  }

  /** The page at `offset` from `column` on, spare area included, with no ECC. */
  readRaw(offset: number, into: Uint8Array, column = 0): void {
    const { port } = this;
    const pointer = this.#pointer(column);
    port.command(pointer);
    this.#address(offset, column);
    if (!hasSmallPages(this)) port.command(OP.READ_CONFIRM);
    waitUntilReady(port);
    port.command(pointer);
    port.read(into);
  }

  writeRaw(offset: number, data: Uint8Array, column = 0): void {
    const { port } = this;
    if (hasSmallPages(this)) port.command(this.#pointer(column));
    port.command(OP.PROGRAM);
    this.#address(offset, column);
    port.write(data);
    this.#confirm(OP.PROGRAM_CONFIRM, `program the page at 0x${hex(offset)}`);
  }

  erase(offset: number): void {
    if (this.isBad(offset)) throw new BoardError(`the block at 0x${hex(offset)} is bad`, 'EIO');
    this.scrub(offset);
  }

  /** Erases a block even if it is marked bad, and the mark with it. */
  scrub(offset: number): void {
    if (offset % this.eraseSize) throw new BoardError(`0x${hex(offset)} is not at the start of an erase block`);
    this.knownBad.delete(offset);
    this.port.command(OP.ERASE);
    this.#address(offset);
    this.#confirm(OP.ERASE_CONFIRM, `erase the block at 0x${hex(offset)}`);
  }

  isBad(offset: number): boolean {
    const block = alignDown(offset, this.eraseSize);
    let bad = this.knownBad.get(block);
    if (bad === undefined) {
      bad = this.#hasMark(block);
      this.knownBad.set(block, bad);
    }
    return bad;
  }

  /** Until the next reset the block counts as bad even if it takes no mark. */
  markBad(offset: number): void {
    const block = alignDown(offset, this.eraseSize);
    if (this.isBad(block)) return;
    attempt(() => this.scrub(block));
    this.knownBad.set(block, true);
    this.writeRaw(block, Uint8Array.of(BAD_MARK), this.#markerColumn);
  }

  get #markerColumn(): number {
    return this.pageSize + markerOffset(this);
  }

  #hasMark(block: number): boolean {
    const marker = Buffer.alloc(1);
    for (let page = 0; page < MARKED_PAGES; page++) {
      this.readRaw(block + page * this.pageSize, marker, this.#markerColumn);
      if (!isErased(marker)) return true;
    }
    return false;
  }

  *#spans(offset: number, length: number): Generator<PageSpan> {
    for (let done = 0; done < length; ) {
      const start = (offset + done) % this.pageSize;
      const end = Math.min(this.pageSize, start + length - done);
      yield { page: offset + done - start, start, end, done };
      done += end - start;
    }
  }

  /** The driver starts either at the data or in the spare area, never in the second half. */
  #pointer(column: number): number {
    return hasSmallPages(this) && column >= this.pageSize ? OP.READ_SPARE : OP.READ;
  }

  /** An erase has no column. */
  #address(offset: number, column?: number): void {
    if (offset >= this.size) throw new BoardError(`0x${hex(offset)} is past the end of the NAND chip`);
    const columnPart = column === undefined ? [] : cyclesOf(column, columnCycles(this));
    const rowPart = cyclesOf(Math.floor(offset / this.pageSize), rowCycles(this));
    this.port.address(columnPart.concat(rowPart));
  }

  #confirm(opcode: number, action: string): void {
    this.port.command(opcode);
    if (waitUntilReady(this.port) & STATUS.FAIL) throw new BoardError(`the NAND chip failed to ${action}`, 'EIO');
  }
}
