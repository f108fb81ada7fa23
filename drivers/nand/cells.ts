import { isFilledWith, sameBytes } from '../../lib/bytes.ts';
import { crc32 } from '../../lib/crc32.ts';
import { readStore, type Store, type WriteKind } from '../../state/store.ts';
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

/** A record is a spare area, one of these bytes, and the little-endian CRC-32 of the page's data. */
const HOLDS = { NEVER: 0xff, FOR_THAT_DATA: 0x01, ALWAYS: 0x00 } as const;
const RECORD_TRAILER = 5;

export const recordStoreSize = (geometry: Geometry): number =>
  pageCount(geometry) * (geometry.oobSize + RECORD_TRAILER);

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
    this.#recordSize = geometry.oobSize + RECORD_TRAILER;
  }

  read(page: number, into: Uint8Array): void {
    const { pageSize, oobSize } = this.geometry;
    const data = into.subarray(0, pageSize);
    this.contents.read(page * pageSize, data);
    const record = readStore(this.records, page * this.#recordSize, this.#recordSize);
    const holds = record[oobSize];
    if (holds === HOLDS.ALWAYS || (holds === HOLDS.FOR_THAT_DATA && record.readUInt32LE(oobSize + 1) === crc32(data))) {
      into.set(record.subarray(0, oobSize), pageSize);
    } else {
      this.ecc.seal(into.fill(0xff, pageSize));
    }
  }

  write(page: number, raw: Uint8Array, kind: WriteKind): void {
    const { pageSize } = this.geometry;
    const data = raw.subarray(0, pageSize);
    this.#pin(page);
    this.contents.write(page * pageSize, data, kind);
    const usual = Buffer.alloc(raw.length, 0xff);
    usual.set(data);
    this.ecc.seal(usual);
    if (sameBytes(usual, raw)) this.#forget(page, 1);
    else this.#record(page, raw, HOLDS.FOR_THAT_DATA);
  }

  erase(block: number): void {
    const { eraseSize } = this.geometry;
    const pages = pagesPerBlock(this.geometry);
    if (!isFilledWith(readStore(this.contents, block * eraseSize, eraseSize), 0xff)) {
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
    const record = Buffer.alloc(this.#recordSize, holds);
    record.set(raw.subarray(pageSize));
    record.writeUInt32LE(crc32(raw.subarray(0, pageSize)), oobSize + 1);
    this.records.write(page * this.#recordSize, record, 'bookkeeping');
  }

  #forget(firstPage: number, count: number): void {
    this.records.erase(firstPage * this.#recordSize, count * this.#recordSize, 'bookkeeping');
  }
}
