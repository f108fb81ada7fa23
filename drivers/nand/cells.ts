import { sameBytes } from '../../lib/bytes.ts';
import { crc32 } from '../../lib/crc32.ts';
import { u8, u32le } from '../../lib/record.ts';
import { readStore, type Store, type WriteKind } from '../../state/store.ts';
import { ERASED, isErased } from '../flash/cells.ts';
import type { PageEcc } from './ecc/page.ts';
import { type Geometry, pageCount, pagesPerBlock, rawPageSize } from './geometry.ts';

/** How raw pages, each its data followed by its spare area, are kept in stores. */
export interface Cells {
  /** The store that an image file backs. */
  readonly contents: Store;
  /** How far apart the pages are in `contents`. */
  readonly stride: number;
  read(page: number, into: Uint8Array): void;
  write(page: number, raw: Uint8Array, kind: WriteKind): void;
  erase(block: number): void;
}

/** Raw pages one after another, as `nanddump --oob` and chip programmers write them. */
export class DumpCells implements Cells {
  readonly stride: number;
  readonly #blockBytes: number;

  constructor(
    geometry: Geometry,
    readonly contents: Store,
  ) {
    this.stride = rawPageSize(geometry);
    this.#blockBytes = this.stride * pagesPerBlock(geometry);
  }

  read(page: number, into: Uint8Array): void {
    this.contents.read(page * this.stride, into);
  }

  write(page: number, raw: Uint8Array, kind: WriteKind): void {
    this.contents.write(page * this.stride, raw, kind);
  }

  erase(block: number): void {
    this.contents.erase(block * this.#blockBytes, this.#blockBytes, 'erase');
  }
}

/** A record is a page's spare area followed by this. */
const TRAILER = { holds: u8(0), dataCrc: u32le(1) };
const TRAILER_SIZE = 5;

/** When a record's spare area is the page's. */
const HOLDS = { NEVER: 0xff, FOR_THAT_DATA: 0x01, ALWAYS: 0x00 } as const;

export const recordStoreSize = (geometry: Geometry): number => pageCount(geometry) * (geometry.oobSize + TRAILER_SIZE);

/**
 * An image of the data alone, as ubinize and mkenvimage write it. A page's spare area is what the ECC makes of its
 * data, unless a record says otherwise. A record lapses when another program changes the data, but not when a power
 * cut does.
 */
export class DataCells implements Cells {
  readonly stride: number;
  readonly #recordSize: number;

  constructor(
    private readonly geometry: Geometry,
    private readonly ecc: PageEcc,
    readonly contents: Store,
    readonly records: Store,
  ) {
    this.stride = geometry.pageSize;
    this.#recordSize = geometry.oobSize + TRAILER_SIZE;
  }

  read(page: number, into: Uint8Array): void {
    const { pageSize, oobSize } = this.geometry;
    const data = into.subarray(0, pageSize);
    this.contents.read(page * pageSize, data);
    const record = readStore(this.records, page * this.#recordSize, this.#recordSize);
    const holds = TRAILER.holds.read(record, oobSize);
    const isForThisData = holds === HOLDS.FOR_THAT_DATA && TRAILER.dataCrc.read(record, oobSize) === crc32(data);
    if (holds === HOLDS.ALWAYS || isForThisData) {
      into.set(record.subarray(0, oobSize), pageSize);
    } else {
      into.fill(ERASED, pageSize);
      this.ecc.seal(into);
    }
  }

  write(page: number, raw: Uint8Array, kind: WriteKind): void {
    const { pageSize } = this.geometry;
    const data = raw.subarray(0, pageSize);
    this.#pin(page);
    this.contents.write(page * pageSize, data, kind);
    const usual = Buffer.alloc(raw.length, ERASED);
    usual.set(data);
    this.ecc.seal(usual);
    if (sameBytes(usual, raw)) this.#forget(page, 1);
    else this.#record(page, raw, HOLDS.FOR_THAT_DATA);
  }

  erase(block: number): void {
    const { eraseSize } = this.geometry;
    const pages = pagesPerBlock(this.geometry);
    if (!isErased(readStore(this.contents, block * eraseSize, eraseSize))) {
      for (let page = 0; page < pages; page++) this.#pin(block * pages + page);
    }
    this.contents.erase(block * eraseSize, eraseSize, 'erase');
    this.#forget(block * pages, pages);
  }

  /** Keeps the spare area as it is, whatever a torn write leaves of the data. */
  #pin(page: number): void {
    const raw = Buffer.allocUnsafe(rawPageSize(this.geometry));
    this.read(page, raw);
    this.#record(page, raw, HOLDS.ALWAYS);
  }

  #record(page: number, raw: Uint8Array, holds: number): void {
    const { pageSize, oobSize } = this.geometry;
    const record = Buffer.alloc(this.#recordSize);
    record.set(raw.subarray(pageSize));
    TRAILER.holds.write(record, holds, oobSize);
    TRAILER.dataCrc.write(record, crc32(raw.subarray(0, pageSize)), oobSize);
    this.records.write(page * this.#recordSize, record, 'bookkeeping');
  }

  #forget(firstPage: number, count: number): void {
    this.records.erase(firstPage * this.#recordSize, count * this.#recordSize, 'bookkeeping');
  }
}
