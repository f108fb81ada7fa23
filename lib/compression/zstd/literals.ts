import { KiB } from '../../numbers.ts';
import { damaged, Input } from '../input.ts';
import { BackwardBits, highestBit } from './backward-bits.ts';
import { readFseTable } from './fse.ts';

export const LARGEST_BLOCK = 128 * KiB;
const TYPE = { raw: 0, repeated: 1, newCode: 2, lastCode: 3 };
const LONGEST_CODE = 11;
const MOST_WEIGHTS = 255;

/** Indexed by the next bits of a stream; an entry is a symbol, with the length of its code in the high byte. */
type HuffmanTable = Uint16Array;

/** Reads the literals section of each block in a frame (RFC 8878, section 3.1.1.3.1). */
export class LiteralsDecoder {
  #table: HuffmanTable | undefined;

  decode(block: Input): Uint8Array {
    const first = block.byte();
    const type = first & 3;
    const format = (first >> 2) & 3;
    if (type === TYPE.raw || type === TYPE.repeated) {
      const size = checkedSize(readPlainSize(block, first, format));
      return type === TYPE.raw ? block.take(size) : new Uint8Array(size).fill(block.byte());
    }

    const extraBytes = Math.max(format, 1) + 1;
    const sizes = (first >> 4) + block.le(extraBytes) * 16;
    const sizeRange = 2 ** (extraBytes * 4 + 2);
    const literals = new Uint8Array(checkedSize(sizes % sizeRange));
    const packed = new Input(block.take(Math.floor(sizes / sizeRange)));
    if (type === TYPE.newCode) this.#table = buildTable(readWeights(packed));
    if (!this.#table) throw damaged('literals use a code that was never given');

    const streamSizes = format === 0 ? [] : [packed.le(2), packed.le(2), packed.le(2)];
    const share = Math.ceil(literals.length / 4);
    let rest = literals;
    for (const size of streamSizes) {
      decodeStream(packed.take(size), this.#table, rest.subarray(0, share));
      rest = rest.subarray(share);
    }
    decodeStream(packed.take(packed.remaining), this.#table, rest);
    return literals;
  }
}

/** The size of literals that are not compressed: 5, 12 or 20 bits, which begin in the section's `first` byte. */
function readPlainSize(block: Input, first: number, format: number): number {
  if (format === 1) return (first >> 4) + block.le(1) * 16;
  if (format === 3) return (first >> 4) + block.le(2) * 16;
  return first >> 3;
}

function checkedSize(size: number): number {
  if (size > LARGEST_BLOCK) throw damaged('a block has too many literals');
  return size;
}

function readWeights(input: Input): number[] {
  const header = input.byte();
  if (header >= 128) {
    const count = header - 127;
    return [...input.take(Math.ceil(count / 2))].flatMap((byte) => [byte >> 4, byte & 15]).slice(0, count);
  }
  const packed = new Input(input.take(header));
  const table = readFseTable(packed, 6, LONGEST_CODE + 1);
  const bits = new BackwardBits(packed.take(packed.remaining));
  const weights: number[] = [];
  // Two states take turns until the bits run out.
  let state = bits.read(table.accuracy);
  let other = bits.read(table.accuracy);
  while (weights.length < MOST_WEIGHTS - 1) {
    weights.push(table.symbol(state));
    const advanced = table.next(state, bits);
    state = other;
    other = advanced;
    if (bits.left < 0) return [...weights, table.symbol(state)];
  }
  throw damaged('a Huffman code has too many symbols');
}

/** The weight of the last symbol is not given: it is whatever completes the code. */
function buildTable(given: readonly number[]): HuffmanTable {
  const total = given.reduce((sum, weight) => sum + ((1 << weight) >> 1), 0);
  const longest = highestBit(total) + 1;
  const missing = (1 << longest) - total;
  if (total === 0 || longest > LONGEST_CODE || missing & (missing - 1)) throw damaged('invalid Huffman code');
  const weights = [...given, highestBit(missing) + 1];
  const table = new Uint16Array(1 << longest);
  for (let weight = 1, at = 0; weight <= longest; weight++) {
    for (let symbol = weights.indexOf(weight); symbol >= 0; symbol = weights.indexOf(weight, symbol + 1)) {
      const end = at + (1 << (weight - 1));
      while (at < end) table[at++] = ((longest + 1 - weight) << 8) | symbol;
    }
  }
  return table;
}

function decodeStream(stream: Uint8Array, table: HuffmanTable, into: Uint8Array): void {
  const bits = new BackwardBits(stream);
  const longest = highestBit(table.length);
  for (let at = 0; at < into.length; at++) {
    const entry = table[bits.peek(longest)] ?? 0;
    into[at] = entry & 0xff;
    bits.left -= entry >> 8;
  }
  bits.expectEnd();
}
