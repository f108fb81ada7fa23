import { isFilledWith } from '../../lib/bytes.ts';
import { attempt, BoardError } from '../../lib/errors.ts';
import { type Events, WARNING } from '../../lib/events.ts';
import { hex } from '../../lib/numbers.ts';
import { readStore } from '../../state/store.ts';
import { clearBits, type Wear } from '../flash/wear.ts';
import type { Cells } from './cells.ts';
import { flipBit } from './ecc/code.ts';
import { type Geometry, pagesPerBlock, rawPageSize } from './geometry.ts';

export interface Defects {
  /** Blocks that left the factory bad: they read as zeros, and take no program or erase. */
  readonly badBlocks: ReadonlySet<number>;
  /** How many erases a block survives. */
  readonly endurance: number;
}

/** NAND cells: programming only clears bits, and only an erase, which wears them, sets them again. */
export class NandArray {
  constructor(
    readonly geometry: Geometry,
    readonly cells: Cells,
    readonly wear: Wear,
    readonly defects: Defects,
    private readonly events: Events,
  ) {}

  read(page: number, into: Uint8Array = Buffer.allocUnsafe(rawPageSize(this.geometry))): Uint8Array {
    if (this.#inBadBlock(page)) into.fill(0);
    else this.cells.read(page, into);
    return into;
  }

  /** False if it failed. */
  program(page: number, raw: Uint8Array): boolean {
    if (this.#inBadBlock(page)) return false;
    const cells = this.read(page);
    if (!clearBits(cells, raw) && this.events.heard(WARNING)) {
      this.events.emit(WARNING, {
        rule: 'write-without-erase',
        message: `the NAND page at 0x${hex(page * this.geometry.pageSize)} was written twice, which spoils its ECC`,
        fix: 'erase its block first',
      });
    }
    return succeeds(() => this.cells.write(page, cells, 'program'));
  }

  /** False if it failed. Like a real chip, it verifies that every cell has come back to 1. */
  erase(block: number): boolean {
    const { cells, wear, defects } = this;
    if (defects.badBlocks.has(block) || wear.count(block) >= defects.endurance) return false;
    if (!succeeds(() => cells.erase(block))) return false;
    wear.add(block, 1);
    const length = cells.stride * pagesPerBlock(this.geometry);
    return isFilledWith(readStore(cells.contents, block * length, length), 0xff);
  }

  /** Inverts one cell, and leaves the check bytes as they were. */
  flipBit(page: number, column: number, bit: number): void {
    const raw = this.read(page);
    flipBit(raw, column, bit);
    this.cells.write(page, raw, 'bookkeeping');
  }

  #inBadBlock(page: number): boolean {
    return this.defects.badBlocks.has(Math.floor(page / pagesPerBlock(this.geometry)));
  }
}

/** A failing medium is the chip's failure. A full or read-only host disk is not, and must not get a block marked bad. */
function succeeds(write: () => void): boolean {
  const failure = attempt(write);
  if (failure instanceof BoardError && failure.code !== 'EIO') throw failure;
  return !failure;
}
