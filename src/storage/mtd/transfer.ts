import { ERASED, isErased } from '../../../drivers/flash/cells.ts';
import type { Mtd } from '../../../drivers/flash/mtd.ts';
import type { NandFlash } from '../../../drivers/nand/flash.ts';
import { rawPageSize } from '../../../drivers/nand/geometry.ts';
import { BoardError } from '../../../lib/errors.ts';
import { alignDown } from '../../../lib/numbers.ts';
import type { ByteRange } from '../../../state/store.ts';
import { nandOf } from './chips.ts';
import { type Direction, readRawPage } from './nand-transfer.ts';
import { type MtdEntry, openEntry } from './table.ts';

/**
 * How the pages of NAND are moved: `raw` without ECC, `oob` with their spare bytes, and `dontskipff` programs those
 * that hold only erased bytes too.
 */
export type PageMode = 'raw' | 'oob' | 'dontskipff';

/** The range is of whole pages. */
export interface TransferRequest extends ByteRange {
  readonly entry: MtdEntry;
  readonly direction: Direction;
  readonly modes: readonly PageMode[];
}

/** How many spare bytes go with each page: all of them if raw, or else those that the ECC leaves free. */
export function spareBytesPerPage({ entry, modes }: TransferRequest): number {
  const nand = nandOf(entry.chip);
  if (!nand || !modes.includes('oob')) return 0;
  return modes.includes('raw') ? nand.oobSize : nand.ecc.free.length;
}

/**
 * A transfer between memory and any chip or partition, as `mtd` makes it: it skips a bad block when it comes to one,
 * and verifies nothing. The caller drives it a block at a time.
 */
export class MtdTransfer {
  readonly #mtd: Mtd;
  readonly #nand: NandFlash | undefined;
  readonly #spareBytes: number;
  #offset: number;
  #done = 0;

  /** `memory` has all the data, and then the spare bytes of all the pages. */
  constructor(
    private readonly request: TransferRequest,
    private readonly memory: Uint8Array,
  ) {
    this.#mtd = openEntry(request.entry);
    this.#nand = nandOf(request.entry.chip);
    this.#spareBytes = spareBytesPerPage(request);
    this.#offset = request.offset;
  }

  get finished(): boolean {
    return this.#done >= this.request.length;
  }

  /** Where in the entry it goes on, or where it failed. */
  get offset(): number {
    return this.#offset;
  }

  /** Moves what belongs in the next erase block, or passes over that block if it is bad. */
  moveBlock(): void {
    const { size, eraseSize } = this.#mtd;
    const blockEnd = alignDown(this.#offset, eraseSize) + eraseSize;
    if (this.#offset < size && this.#mtd.isBad(this.#offset)) {
      // A transfer that would start within a bad block starts as far into the next one.
      this.#offset = this.#done === 0 ? this.#offset + eraseSize : blockEnd;
      return;
    }
    while (!this.finished && this.#offset < blockEnd) {
      const length = this.#nand?.pageSize ?? Math.min(this.request.length - this.#done, blockEnd - this.#offset);
      this.#move(length);
      this.#done += length;
      this.#offset += length;
    }
  }

  /** One page of NAND, or any piece of NOR. */
  #move(length: number): void {
    const { entry, direction } = this.request;
    const writes = direction === 'write';
    if (this.#offset + length > entry.size) throw new BoardError(`the range passes the end of ${entry.name}`);
    if (writes && entry.readOnly) throw new BoardError(`${entry.name} is read-only`, 'EROFS');
    const data = this.memory.subarray(this.#done, this.#done + length);
    if (this.#nand && writes) this.#writePage(this.#nand, data);
    else if (this.#nand) this.#readPage(this.#nand, data);
    else if (writes) this.#mtd.write(this.#offset, data);
    else this.#mtd.read(this.#offset, data);
  }

  #writePage(nand: NandFlash, data: Uint8Array): void {
    const { entry, modes } = this.request;
    const spare = this.#spareInMemory(nand);
    const raw = Buffer.alloc(rawPageSize(nand), ERASED);
    raw.set(data);
    if (modes.includes('raw')) {
      raw.set(spare, nand.pageSize);
    } else {
      raw.set(nand.ecc.spareWith(spare), nand.pageSize);
      nand.ecc.seal(raw);
    }
    if (modes.includes('dontskipff') || !isErased(raw)) nand.writeRaw(entry.offset + this.#offset, raw);
  }

  #readPage(nand: NandFlash, data: Uint8Array): void {
    const { entry, modes } = this.request;
    const isRaw = modes.includes('raw');
    const raw = readRawPage(nand, entry.offset + this.#offset);
    if (!isRaw && nand.ecc.correct(raw).uncorrectable) {
      throw new BoardError('a page has more flipped bits than its ECC corrects', 'EBADMSG');
    }
    data.set(raw.subarray(0, nand.pageSize));
    if (this.#spareBytes === 0) return;
    const spare = raw.subarray(nand.pageSize);
    this.#spareInMemory(nand).set(isRaw ? spare : nand.ecc.freeBytesOf(spare));
  }

  /** That of the page which is being moved. */
  #spareInMemory({ pageSize }: NandFlash): Uint8Array {
    const start = this.request.length + (this.#done / pageSize) * this.#spareBytes;
    return this.memory.subarray(start, start + this.#spareBytes);
  }
}
