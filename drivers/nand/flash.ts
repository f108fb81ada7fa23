import { sameBytes } from '../../lib/bytes.ts';
import { attempt, BoardError } from '../../lib/errors.ts';
import { alignDown, hex } from '../../lib/numbers.ts';
import type { Mtd, ReadResult } from '../flash/mtd.ts';
import { defineClass } from '../model/driver.ts';
import type { PageEcc } from './ecc/page.ts';
import { columnCycles, type Geometry, hasSmallPages, markerOffset, rawPageSize, rowCycles } from './geometry.ts';
import { waitUntilReady } from './identify.ts';
import { type NandPort, OP, STATUS } from './protocol.ts';

export const NAND = defineClass<NandFlash>('nand');

const MARKED_PAGES = 2;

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
    ({ size: this.size, eraseSize: this.eraseSize, pageSize: this.pageSize, oobSize: this.oobSize } = geometry);
    this.writeSize = geometry.pageSize;
    this.subpageSize = ecc.subpageSize;
    this.bitflipThreshold = Math.ceil(((ecc.code?.strength ?? 0) * 3) / 4);
    this.#raw = new Uint8Array(rawPageSize(geometry));
  }

  read(offset: number, into: Uint8Array): ReadResult {
    const total = { bitflips: 0, uncorrectable: false };
    this.#eachPage(offset, into.length, (page, start, end, done) => {
      this.readRaw(page, this.#raw);
      const { bitflips, uncorrectable } = this.ecc.correct(this.#raw, start, end);
      into.set(this.#raw.subarray(start, end), done);
      total.bitflips = Math.max(total.bitflips, bitflips);
      total.uncorrectable ||= uncorrectable;
    });
    return total;
  }

  write(offset: number, data: Uint8Array): void {
    if (offset % this.subpageSize) throw new BoardError(`0x${hex(offset)} is not at the start of a page`);
    this.#eachPage(offset, data.length, (page, start, end, done) => {
      this.#raw.fill(0xff).set(data.subarray(done, done + end - start), start);
      this.ecc.seal(this.#raw);
      this.writeRaw(page, this.#raw);
    });
  }

  /** False if the data does not read back, as when the pages were not erased. */
  writeVerified(offset: number, data: Uint8Array): boolean {
    const found = Buffer.allocUnsafe(data.length);
    this.write(offset, data);
    return !this.read(offset, found).uncorrectable && sameBytes(found, data);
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
    this.#address(offset, undefined);
    this.#confirm(OP.ERASE_CONFIRM, `erase the block at 0x${hex(offset)}`);
  }

  isBad(offset: number): boolean {
    const block = alignDown(offset, this.eraseSize);
    let bad = this.knownBad.get(block);
    if (bad === undefined) {
      const marker = Buffer.alloc(1);
      bad = this.#markedPages(block).some((page) => {
        this.readRaw(page, marker, this.pageSize + markerOffset(this));
        return marker[0] !== 0xff;
      });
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
    this.writeRaw(block, Uint8Array.of(0), this.pageSize + markerOffset(this));
  }

  #markedPages(block: number): number[] {
    return Array.from({ length: MARKED_PAGES }, (_, page) => block + page * this.pageSize);
  }

  #eachPage(
    offset: number,
    length: number,
    visit: (page: number, start: number, end: number, done: number) => void,
  ): void {
    for (let done = 0; done < length; ) {
      const start = (offset + done) % this.pageSize;
      const end = Math.min(this.pageSize, start + length - done);
      visit(offset + done - start, start, end, done);
      done += end - start;
    }
  }

  /** The driver starts either at the data or in the spare area, never in the second half. */
  #pointer(column: number): number {
    return hasSmallPages(this) && column >= this.pageSize ? OP.READ_SPARE : OP.READ;
  }

  #address(offset: number, column: number | undefined): void {
    if (offset >= this.size) throw new BoardError(`0x${hex(offset)} is past the end of the NAND chip`);
    const bytes = (value: number, count: number): number[] => [value, value >> 8, value >> 16].slice(0, count);
    const cycles = [
      ...bytes(column ?? 0, column === undefined ? 0 : columnCycles(this)),
      ...bytes(Math.floor(offset / this.pageSize), rowCycles(this)),
    ];
    this.port.address(Uint8Array.from(cycles));
  }

  #confirm(opcode: number, action: string): void {
    this.port.command(opcode);
    if (waitUntilReady(this.port) & STATUS.FAIL) throw new BoardError(`the NAND chip failed to ${action}`, 'EIO');
  }
}
