import { isFilledWith } from '../../lib/bytes.ts';
import { readStore, type Store } from '../../state/store.ts';

const COUNT_BYTES = 4;

export const wearStoreSize = (blocks: number): number => blocks * COUNT_BYTES;

/** How often each erase block has been erased, as little-endian counts in a store. */
export class Wear {
  constructor(readonly store: Store) {}

  count(block: number): number {
    return readStore(this.store, block * COUNT_BYTES, COUNT_BYTES).readUInt32LE();
  }

  counts(): number[] {
    const counts = readStore(this.store);
    return Array.from({ length: counts.length / COUNT_BYTES }, (_, block) => counts.readUInt32LE(block * COUNT_BYTES));
  }

  /** Counts one more erase for each of so many blocks. */
  add(first: number, blocks: number): void {
    const counts = readStore(this.store, first * COUNT_BYTES, wearStoreSize(blocks));
    for (let offset = 0; offset < counts.length; offset += COUNT_BYTES) {
      counts.writeUInt32LE(Math.min(counts.readUInt32LE(offset) + 1, 0xffffffff), offset);
    }
    this.store.write(first * COUNT_BYTES, counts, 'bookkeeping');
  }
}

/** Programs `data` into `cells`. False if a byte other than 0xff, which drivers use to skip one, needed an erase. */
export function clearBits(cells: Uint8Array, data: Uint8Array): boolean {
  if (isFilledWith(cells, 0xff)) {
    cells.set(data);
    return true;
  }
  let exact = true;
  for (let index = 0; index < cells.length; index++) {
    const wanted = data[index] ?? 0xff;
    const result = (cells[index] ?? 0) & wanted;
    cells[index] = result;
    exact &&= result === wanted || wanted === 0xff;
  }
  return exact;
}
