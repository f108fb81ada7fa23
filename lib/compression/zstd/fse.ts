import { damaged, type Input } from '../input.ts';
import { type BackwardBits, highestBit } from './backward-bits.ts';

/** The count of a symbol that is too rare to earn a whole state. */
const RARE = -1;

/** A finite state entropy decoding table (RFC 8878, section 4.1). */
export class FseTable {
  readonly #symbols: Uint8Array;
  readonly #bitCounts: Uint8Array;
  readonly #baselines: Uint16Array;

  /** `counts` says how many of the `2 ** accuracy` states each symbol has. */
  constructor(
    readonly accuracy: number,
    counts: readonly number[],
  ) {
    const size = 1 << accuracy;
    this.#symbols = spreadSymbols(size, counts);
    this.#bitCounts = new Uint8Array(size);
    this.#baselines = new Uint16Array(size);
    const ranks = counts.map(Math.abs);
    for (let state = 0; state < size; state++) {
      const symbol = this.symbol(state);
      const rank = ranks[symbol] ?? 0;
      ranks[symbol] = rank + 1;
      const bitCount = accuracy - highestBit(rank);
      this.#bitCounts[state] = bitCount;
      this.#baselines[state] = (rank << bitCount) - size;
    }
  }

  symbol(state: number): number {
    return this.#symbols[state] ?? 0;
  }

  next(state: number, bits: BackwardBits): number {
    return (this.#baselines[state] ?? 0) + bits.read(this.#bitCounts[state] ?? 0);
  }
}

function spreadSymbols(size: number, counts: readonly number[]): Uint8Array {
  const symbols = new Uint8Array(size);
  let firstRare = size;
  for (const [symbol, count] of counts.entries()) if (count === RARE) symbols[--firstRare] = symbol;
  const step = (size >> 1) + (size >> 3) + 3;
  let state = 0;
  for (const [symbol, count] of counts.entries()) {
    for (let left = count; left > 0; left--) {
      symbols[state] = symbol;
      do state = (state + step) & (size - 1);
      while (state >= firstRare);
    }
  }
  return symbols;
}

export function readFseTable(input: Input, highestAccuracy: number, symbolCount: number): FseTable {
  let held = 0;
  let heldCount = 0;
  const read = (count: number): number => {
    for (; heldCount < count; heldCount += 8) held |= input.byte() << heldCount;
    const value = held & ((1 << count) - 1);
    held >>= count;
    heldCount -= count;
    return value;
  };

  const accuracy = read(4) + 5;
  if (accuracy > highestAccuracy) throw damaged('an entropy table is too large');
  const counts: number[] = [];
  for (let left = 1 << accuracy; left > 0; ) {
    // Small values take one bit less, as far as the values that can no longer occur make room.
    const width = highestBit(left + 1);
    const shortValues = (2 << width) - (left + 2);
    let value = read(width);
    if (value >= shortValues && read(1)) value += (1 << width) - shortValues;
    counts.push(value - 1);
    left -= Math.abs(value - 1);
    for (let zeros = 3; value === 1 && zeros === 3 && counts.length <= symbolCount; ) {
      zeros = read(2);
      for (let index = 0; index < zeros; index++) counts.push(0);
    }
    if (counts.length > symbolCount) throw damaged('an entropy table has too many symbols');
  }
  return new FseTable(accuracy, counts);
}
