import { type Events, WARNING } from '../../lib/events.ts';
import { hex } from '../../lib/numbers.ts';
import { readStore } from '../../state/store.ts';
import { changeCells, clearBits, isErased, needsErase, type PassOrFail } from '../flash/cells.ts';
import type { Wear } from '../flash/wear.ts';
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
  readonly cells: Cells;
  readonly wear: Wear;

  constructor(
    readonly geometry: Geometry,
    lasting: { readonly cells: Cells; readonly wear: Wear },
    readonly defects: Defects,
    private readonly events: Events,
  ) {
    this.cells = lasting.cells;
    this.wear = lasting.wear;
  }

  read(page: number, into: Uint8Array = Buffer.allocUnsafe(rawPageSize(this.geometry))): Uint8Array {
    if (this.#inBadBlock(page)) into.fill(0);
    else this.cells.read(page, into);
    return into;
  }

  program(page: number, raw: Uint8Array): PassOrFail {
    if (this.#inBadBlock(page)) return 'fail';
    const cells = this.read(page);
    if (this.events.heard(WARNING) && needsErase(cells, raw)) {
      this.events.emit(WARNING, {
        rule: 'write-without-erase',
        message: `the NAND page at 0x${hex(page * this.geometry.pageSize)} was written twice, which spoils its ECC`,
        fix: 'erase its block first',
      });
    }
    clearBits(cells, raw);
    return changeCells(() => this.cells.write(page, cells, 'program'));
  }

  /** Like a real chip, it verifies that every cell has come back to 1. */
  erase(block: number): PassOrFail {
    const { cells, wear, defects } = this;
    if (defects.badBlocks.has(block) || wear.count(block) >= defects.endurance) return 'fail';
    if (changeCells(() => cells.erase(block)) === 'fail') return 'fail';
    wear.add(block, 1);
    const length = cells.stride * pagesPerBlock(this.geometry);
    return isErased(readStore(cells.contents, block * length, length)) ? 'pass' : 'fail';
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
