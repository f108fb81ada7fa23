import { readStore, type Store } from '../../state/store.ts';

const COUNT_BYTES = 4;
const MAX_COUNT = 0xffffffff;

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
      counts.writeUInt32LE(Math.min(counts.readUInt32LE(offset) + 1, MAX_COUNT), offset);
    }
    this.store.write(first * COUNT_BYTES, counts, 'bookkeeping');
  }
}
