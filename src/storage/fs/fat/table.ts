import { alignDown, KiB } from '../../../../lib/numbers.ts';
import { readVolume, type Volume } from '../../block/volume.ts';
import { entryMask, type Geometry } from './geometry.ts';

/** A whole number of sectors and of entries of every width. */
const PAGE_SIZE = 48 * KiB;
const MOST_CLEAN_PAGES = 64;

interface Page {
  readonly start: number;
  readonly bytes: Buffer;
  readonly view: DataView;
  /** The offsets in the page of the sectors that have changed. */
  readonly dirty: Set<number>;
}

/** The entries of the file allocation table, read on demand. Changes stay in memory until `save`. */
export class Table {
  readonly #pages = new Map<number, Page>();
  readonly #mask: number;
  #recent: Page | undefined;

  constructor(
    readonly volume: Volume,
    readonly geometry: Geometry,
  ) {
    this.#mask = entryMask(geometry.bits);
  }

  get(cluster: number): number {
    const offset = this.#offset(cluster);
    const { view, start } = this.#page(offset);
    if (this.geometry.bits === 32) return view.getInt32(offset - start, true) & this.#mask;
    return (view.getUint16(offset - start, true) >> this.#shift(cluster)) & this.#mask;
  }

  /** Follows the chain from `first` for as long as each cluster leads to its neighbour, and returns where that ends. */
  endOfRow(first: number): number {
    const { bits, lastCluster } = this.geometry;
    let cluster = first;
    for (; cluster < lastCluster && this.get(cluster) === cluster + 1; cluster++) {
      if (bits === 12) continue;
      // Large files have a great many clusters, so the rest of the page is crossed in a tight loop.
      const page = this.#page(this.#offset(cluster));
      const width = bits / 8;
      const end = Math.min(lastCluster, (page.start + page.view.byteLength) / width);
      cluster = lastInRow(page, width, cluster, end);
    }
    return cluster;
  }

  set(cluster: number, value: number): void {
    const change = (this.get(cluster) ^ value) << this.#shift(cluster);
    if (change === 0) return;
    const { view, start, dirty } = this.#page(this.#offset(cluster));
    const at = this.#offset(cluster) - start;
    if (this.geometry.bits === 32) view.setInt32(at, view.getInt32(at, true) ^ change, true);
    else view.setUint16(at, view.getUint16(at, true) ^ change, true);
    // A FAT12 entry can straddle two sectors.
    dirty.add(alignDown(at, this.geometry.sectorSize));
    dirty.add(alignDown(at + 1, this.geometry.sectorSize));
  }

  /** Writes the sectors that changed to one copy after the other. */
  save(): void {
    const { sectorSize, tableOffsets } = this.geometry;
    for (const tableOffset of tableOffsets) {
      for (const { start, bytes, dirty } of this.#pages.values()) {
        for (const first of dirty) {
          if (dirty.has(first - sectorSize)) continue;
          let end = first;
          while (dirty.has(end)) end += sectorSize;
          this.volume.write(tableOffset + start + first, bytes.subarray(first, end));
        }
      }
    }
    for (const page of this.#pages.values()) page.dirty.clear();
  }

  /** Of the cluster's entry in the table, in bytes. An entry is `bits >> 2` half bytes long. */
  #offset(cluster: number): number {
    return (cluster * (this.geometry.bits >> 2)) >>> 1;
  }

  /** The entry of an odd FAT12 cluster begins in the middle of a byte. */
  #shift(cluster: number): number {
    return this.geometry.bits === 12 ? (cluster & 1) * 4 : 0;
  }

  #page(offset: number): Page {
    const start = offset - (offset % PAGE_SIZE);
    if (this.#recent?.start !== start) this.#recent = this.#pages.get(start) ?? this.#load(start);
    return this.#recent;
  }

  #load(start: number): Page {
    const clean = [...this.#pages.values()].filter((page) => page.dirty.size === 0);
    for (const page of clean.slice(0, -MOST_CLEAN_PAGES)) this.#pages.delete(page.start);
    const { tableOffsets, tableSize } = this.geometry;
    const bytes = readVolume(this.volume, tableOffsets[0] + start, Math.min(PAGE_SIZE, tableSize - start));
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const page = { start, bytes, view, dirty: new Set<number>() };
    this.#pages.set(start, page);
    return page;
  }
}

/** The last cluster before `end` in an unbroken row, from `first`, of entries that each name the next cluster. */
function lastInRow({ view, start }: Page, width: number, first: number, end: number): number {
  let cluster = first + 1;
  for (let at = cluster * width - start; cluster < end; at += width, cluster++) {
    const next = width === 4 ? view.getInt32(at, true) : view.getUint16(at, true);
    if (next !== cluster + 1) break;
  }
  return cluster - 1;
}
