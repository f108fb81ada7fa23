import { damaged, type Input } from '../input.ts';
import type { Output } from '../output.ts';
import { BackwardBits } from './backward-bits.ts';
import { FseTable, readFseTable } from './fse.ts';

const MODE = { predefined: 0, single: 1, described: 2 };

/** One of the three numbers in a sequence, with its constants from RFC 8878, section 3.1.1.3.2. */
interface Quantity {
  readonly highestAccuracy: number;
  readonly smallest: number;
  /** For each symbol, how many plain bits follow it. */
  readonly extraBits: readonly number[];
  readonly defaultAccuracy: number;
  readonly defaultCounts: readonly number[];
}

const times = (count: number, value: number): number[] => new Array<number>(count).fill(value);

const literalLengthQuantity = (): Quantity => ({
  highestAccuracy: 9,
  smallest: 0,
  extraBits: [...times(16, 0), 1, 1, 1, 1, 2, 2, 3, 3, 4, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16],
  defaultAccuracy: 6,
  defaultCounts: [4, 3, ...times(11, 2), 1, 1, 1, ...times(9, 2), 3, 2, ...times(5, 1), ...times(4, -1)],
});

const matchLengthQuantity = (): Quantity => ({
  highestAccuracy: 9,
  smallest: 3,
  extraBits: [...times(32, 0), 1, 1, 1, 1, 2, 2, 3, 3, 4, 4, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16],
  defaultAccuracy: 6,
  defaultCounts: [1, 4, 3, ...times(6, 2), ...times(37, 1), ...times(7, -1)],
});

const offsetQuantity = (): Quantity => ({
  highestAccuracy: 8,
  smallest: 1,
  extraBits: Array.from({ length: 32 }, (_, symbol) => symbol),
  defaultAccuracy: 5,
  defaultCounts: [...times(6, 1), 2, 2, 2, ...times(15, 1), ...times(5, -1)],
});

class QuantityDecoder {
  readonly #extraBits: Uint8Array;
  readonly #baselines: Uint32Array;
  #table: FseTable | undefined;
  #state = 0;

  constructor(readonly quantity: Quantity) {
    this.#extraBits = Uint8Array.from(quantity.extraBits);
    let next = quantity.smallest;
    this.#baselines = Uint32Array.from(quantity.extraBits, (bits) => {
      next += 2 ** bits;
      return next - 2 ** bits;
    });
  }

  chooseTable(mode: number, block: Input): FseTable {
    const { defaultAccuracy, defaultCounts, highestAccuracy, extraBits } = this.quantity;
    if (mode === MODE.predefined) this.#table = new FseTable(defaultAccuracy, defaultCounts);
    if (mode === MODE.described) this.#table = readFseTable(block, highestAccuracy, extraBits.length);
    if (mode === MODE.single) {
      const symbol = block.byte();
      if (symbol >= extraBits.length) throw damaged('invalid sequence symbol');
      this.#table = new FseTable(0, [...times(symbol, 0), 1]);
    }
    if (!this.#table) throw damaged('sequences use a table that was never given');
    return this.#table;
  }

  start(table: FseTable, bits: BackwardBits): void {
    this.#state = bits.read(table.accuracy);
  }

  value(table: FseTable, bits: BackwardBits): number {
    const symbol = table.symbol(this.#state);
    return (this.#baselines[symbol] ?? 0) + bits.readWide(this.#extraBits[symbol] ?? 0);
  }

  advance(table: FseTable, bits: BackwardBits): void {
    this.#state = table.next(this.#state, bits);
  }
}

/** Runs the sequences section of each block in a frame: some literals, then a match, over and over. */
export class SequenceDecoder {
  readonly #literalLength = new QuantityDecoder(literalLengthQuantity());
  readonly #offset = new QuantityDecoder(offsetQuantity());
  readonly #matchLength = new QuantityDecoder(matchLengthQuantity());
  /** The last three distances, newest first. */
  readonly #distances = Uint32Array.of(1, 4, 8);

  run(block: Input, literals: Input, output: Output): void {
    const count = readCount(block);
    if (count > 0) this.#runSequences(count, block, literals, output);
    output.copyFrom(literals, literals.remaining);
  }

  #runSequences(count: number, block: Input, literals: Input, output: Output): void {
    const modes = block.byte();
    if (modes & 3) throw damaged('reserved flags are set');
    const literalTable = this.#literalLength.chooseTable(modes >> 6, block);
    const offsetTable = this.#offset.chooseTable((modes >> 4) & 3, block);
    const matchTable = this.#matchLength.chooseTable((modes >> 2) & 3, block);
    const bits = new BackwardBits(block.take(block.remaining));
    this.#literalLength.start(literalTable, bits);
    this.#offset.start(offsetTable, bits);
    this.#matchLength.start(matchTable, bits);
    for (let left = count; ; ) {
      const offset = this.#offset.value(offsetTable, bits);
      const matchLength = this.#matchLength.value(matchTable, bits);
      const literalLength = this.#literalLength.value(literalTable, bits);
      output.copyFrom(literals, literalLength);
      output.copyMatch(this.#distance(offset, literalLength), matchLength);
      if (--left === 0 || bits.left < 0) break;
      this.#literalLength.advance(literalTable, bits);
      this.#matchLength.advance(matchTable, bits);
      this.#offset.advance(offsetTable, bits);
    }
    bits.expectEnd();
  }

  /** Offsets 1 to 3 name a recent distance, shifted by one when no literal came first. */
  #distance(offset: number, literalLength: number): number {
    const recent = this.#distances;
    let age = 3;
    let distance = offset - 3;
    if (offset <= 3) {
      age = literalLength > 0 ? offset - 1 : offset;
      distance = age < 3 ? (recent[age] ?? 0) : (recent[0] ?? 0) - 1;
    }
    for (let at = Math.min(age, 2); at > 0; at--) recent[at] = recent[at - 1] ?? 0;
    recent[0] = distance;
    return distance;
  }
}

function readCount(block: Input): number {
  const first = block.byte();
  if (first < 128) return first;
  return first < 255 ? ((first - 128) << 8) + block.byte() : block.le(2) + 0x7f00;
}
