import { damaged, Input, unsupported, verify } from './input.ts';
import { Output } from './output.ts';

export const BZIP2_MAGIC = [0x42, 0x5a, 0x68];
const BLOCK_MARK = 0x314159265359;
const END_MARK = 0x177245385090;
const LONGEST_CODE = 20;
const SYMBOLS_PER_SELECTOR = 50;
/** Symbols 0 and 1 are the digits of a run length. */
const LAST_RUN_SYMBOL = 1;

/** Reads the most significant bit first. */
class Bits {
  #held = 0;
  #count = 0;

  constructor(readonly input: Input) {}

  /** At most 24 bits. */
  read(count: number): number {
    for (; this.#count < count; this.#count += 8) this.#held = (this.#held << 8) | this.input.byte();
    this.#count -= count;
    return (this.#held >>> this.#count) & ((1 << count) - 1);
  }

  /** An even number of bits, at most 48. */
  readWide(count: number): number {
    return this.read(count / 2) * 2 ** (count / 2) + this.read(count / 2);
  }
}

/** A canonical Huffman code. */
class Code {
  readonly #countOfLength = new Int32Array(LONGEST_CODE + 1);
  readonly #symbols: number[] = [];
  readonly #shortest: number;

  constructor(bits: Bits, symbolCount: number) {
    let length = bits.read(5);
    const lengths = Array.from({ length: symbolCount }, () => {
      // Each length is the one before it, changed by steps of one.
      for (;;) {
        if (length < 1 || length > LONGEST_CODE) throw damaged('invalid code length');
        if (!bits.read(1)) return length;
        length += bits.read(1) ? -1 : 1;
      }
    });
    this.#shortest = Math.min(...lengths);
    for (let wanted = 1; wanted <= LONGEST_CODE; wanted++) {
      const before = this.#symbols.length;
      for (const [symbol, each] of lengths.entries()) if (each === wanted) this.#symbols.push(symbol);
      this.#countOfLength[wanted] = this.#symbols.length - before;
    }
  }

  decode(bits: Bits): number {
    let rank = bits.read(this.#shortest);
    for (let length = this.#shortest, passed = 0; length <= LONGEST_CODE; length++) {
      const count = this.#countOfLength[length] ?? 0;
      if (rank < count) return this.#symbols[passed + rank] ?? 0;
      passed += count;
      rank = ((rank - count) << 1) | bits.read(1);
    }
    throw damaged('invalid code');
  }
}

/** One bzip2 stream. */
export function decodeBzip2(bytes: Uint8Array, limit: number): Uint8Array {
  const input = new Input(bytes);
  input.expectMagic(BZIP2_MAGIC);
  const level = input.byte() - '0'.charCodeAt(0);
  if (level < 1 || level > 9) throw damaged('invalid block size');
  const bits = new Bits(input);
  const output = new Output(limit);
  const workspace = new Uint32Array(level * 100_000);
  const table = crcTable();
  let streamCrc = 0;
  for (let mark = bits.readWide(48); mark !== END_MARK; mark = bits.readWide(48)) {
    if (mark !== BLOCK_MARK) throw damaged('wrong block mark');
    const crc = bits.readWide(32);
    if (bits.read(1)) throw unsupported('a randomised block');
    const origin = bits.read(24);
    const start = output.length;
    unsort(readBlock(bits, workspace), origin, output);
    verify('block CRC', crc, blockCrc(output.since(start), table));
    streamCrc = (((streamCrc << 1) | (streamCrc >>> 31)) ^ crc) >>> 0;
  }
  verify('CRC', bits.readWide(32), streamCrc);
  return output.since(0);
}

function readUsedBytes(bits: Bits): Uint8Array {
  const used: number[] = [];
  const rows = bits.read(16);
  for (let row = 0; row < 16; row++) {
    if (!(rows & (0x8000 >> row))) continue;
    for (let column = 0; column < 16; column++) if (bits.read(1)) used.push(row * 16 + column);
  }
  if (used.length === 0) throw damaged('a block has no symbols');
  return Uint8Array.from(used);
}

/** The code for each group of symbols, in turn. */
function readCodes(bits: Bits, symbolCount: number): (Code | undefined)[] {
  const codeCount = bits.read(3);
  if (codeCount < 2 || codeCount > 6) throw damaged('invalid number of codes');
  const recent = Uint8Array.of(0, 1, 2, 3, 4, 5);
  const selectors = Array.from({ length: bits.read(15) }, () => {
    let rank = 0;
    while (bits.read(1)) {
      rank++;
      if (rank >= codeCount) throw damaged('invalid selector');
    }
    return moveToFront(recent, rank);
  });
  const codes = Array.from({ length: codeCount }, () => new Code(bits, symbolCount));
  return selectors.map((selector) => codes[selector]);
}

function moveToFront(list: Uint8Array, rank: number): number {
  const value = list[rank] ?? 0;
  if (rank > 32) list.copyWithin(1, 0, rank);
  else for (let at = rank; at > 0; at--) list[at] = list[at - 1] ?? 0;
  list[0] = value;
  return value;
}

/** Undoes the Huffman, run-length and move-to-front stages, and returns the part of `workspace` that it filled. */
function readBlock(bits: Bits, workspace: Uint32Array): Uint32Array {
  const recent = readUsedBytes(bits);
  const endSymbol = recent.length + 1;
  let length = 0;
  let runWeight = 1;
  for (const code of readCodes(bits, endSymbol + 1)) {
    for (let index = 0; code && index < SYMBOLS_PER_SELECTOR; index++) {
      const symbol = code.decode(bits);
      if (symbol === endSymbol) return workspace.subarray(0, length);
      const isRun = symbol <= LAST_RUN_SYMBOL;
      const end = length + (isRun ? runWeight << symbol : 1);
      if (end > workspace.length) throw damaged('a block is too large');
      const byte = moveToFront(recent, isRun ? 0 : symbol - 1);
      while (length < end) workspace[length++] = byte;
      runWeight = isRun ? runWeight * 2 : 1;
    }
  }
  throw damaged('a block has no end');
}

/** Undoes the Burrows-Wheeler transform, and the run-length stage that came before it. */
function unsort(block: Uint32Array, origin: number, output: Output): void {
  if (origin >= block.length) throw damaged('invalid block origin');
  linkSuccessors(block);
  let link = block[origin] ?? 0;
  let previous = -1;
  let run = 0;
  for (let left = block.length; left > 0; left--) {
    link = block[link >>> 8] ?? 0;
    const byte = link & 0xff;
    if (run === 4) {
      output.repeat(previous, byte);
      run = 0;
    } else {
      output.push(byte);
      run = byte === previous ? run + 1 : 1;
      previous = byte;
    }
  }
}

/** Puts the index of each byte's successor in the bits above it. */
function linkSuccessors(block: Uint32Array): void {
  const next = new Int32Array(257);
  for (let at = 0; at < block.length; at++) {
    const above = (block[at] ?? 0) + 1;
    next[above] = (next[above] ?? 0) + 1;
  }
  for (let byte = 1; byte < 256; byte++) next[byte] = (next[byte] ?? 0) + (next[byte - 1] ?? 0);
  for (let at = 0; at < block.length; at++) {
    const byte = (block[at] ?? 0) & 0xff;
    const row = next[byte] ?? 0;
    next[byte] = row + 1;
    block[row] = (block[row] ?? 0) | (at << 8);
  }
}

/** The IEEE polynomial, but most significant bit first, which zlib does not offer. */
function crcTable(): Int32Array {
  return new Int32Array(256).map((_, byte) => {
    let crc = byte << 24;
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? 0x04c11db7 : 0);
    return crc;
  });
}

function blockCrc(bytes: Uint8Array, table: Int32Array): number {
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) crc = (crc << 8) ^ (table[(crc >>> 24) ^ (bytes[at] ?? 0)] ?? 0);
  return ~crc >>> 0;
}
