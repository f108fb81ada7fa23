import { type ByteString, isFilledWith, toBytes } from '../../../../lib/bytes.ts';
import { damaged } from './errors.ts';
import type { Superblock } from './superblock.ts';

type State = [number, number, number, number];
type Characters = Int8Array | Uint8Array;

const MD4_START: State = [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476];
const MD4_ROUNDS = [
  { add: 0, words: [0, 1, 2, 3, 4, 5, 6, 7], shifts: [3, 7, 11, 19], mix: choose },
  { add: 0x5a827999, words: [1, 3, 5, 7, 0, 2, 4, 6], shifts: [3, 5, 9, 13], mix: majority },
  { add: 0x6ed9eba1, words: [3, 7, 2, 6, 1, 5, 0, 4], shifts: [3, 9, 11, 15], mix: parity },
];
const TEA_DELTA = 0x9e3779b9;
const TEA_ROUNDS = 16;
const LEGACY_START = { current: 0x12a3fe2d, previous: 0x37abe8f9 };
const LEGACY_FACTOR = 7152373;
/** Linux keeps this value to mean the end of a directory. */
const END_HASH = 0xfffffffe;

/** By the number that a directory's index names. */
const ALGORITHMS = [legacy, halfMd4, tea];

/** The hash that places a name in a directory's index. It is even: the index uses the low bit for itself. */
export function hashName(superblock: Superblock, algorithm: number, name: ByteString): number {
  const hash = ALGORITHMS[algorithm];
  if (!hash) throw damaged(`a directory uses the unknown hash ${algorithm}`);
  const { hashSeed, unsignedHash } = superblock;
  const word = (index: number): number => hashSeed.readInt32LE(4 * index);
  const seed: State = isFilledWith(hashSeed, 0) ? MD4_START : [word(0), word(1), word(2), word(3)];
  const characters = unsignedHash ? toBytes(name) : new Int8Array(toBytes(name));
  const value = (hash(characters, seed) & ~1) >>> 0;
  return value === END_HASH ? END_HASH - 2 : value;
}

function choose(x: number, y: number, z: number): number {
  return (x & y) | (~x & z);
}

function majority(x: number, y: number, z: number): number {
  return (x & y) | (x & z) | (y & z);
}

function parity(x: number, y: number, z: number): number {
  return x ^ y ^ z;
}

/** The name in chunks of `count` words, each padded with the length that was left at its start. */
function* chunks(name: Characters, count: number): Generator<number[]> {
  for (let start = 0; start < name.length; start += 4 * count) {
    const words = Array<number>(count).fill(Math.imul(name.length - start, 0x01010101));
    name.subarray(start, start + 4 * count).forEach((character, index) => {
      words[index >> 2] = (((words[index >> 2] ?? 0) << 8) + character) | 0;
    });
    yield words;
  }
}

function legacy(name: Characters): number {
  let { current, previous } = LEGACY_START;
  for (const character of name) {
    const next = (previous + (current ^ Math.imul(character, LEGACY_FACTOR))) | 0;
    previous = current;
    current = next < 0 ? (next - 0x7fffffff) | 0 : next;
  }
  return current << 1;
}

function halfMd4(name: Characters, seed: State): number {
  let state = seed;
  for (const input of chunks(name, 8)) {
    let [a, b, c, d] = state;
    for (const { add, words, shifts, mix } of MD4_ROUNDS) {
      words.forEach((word, step) => {
        const sum = (a + mix(b, c, d) + (input[word] ?? 0) + add) | 0;
        const shift = shifts[step % 4] ?? 0;
        a = d;
        d = c;
        c = b;
        b = (sum << shift) | (sum >>> (32 - shift));
      });
    }
    state = [(state[0] + a) | 0, (state[1] + b) | 0, (state[2] + c) | 0, (state[3] + d) | 0];
  }
  return state[1];
}

function tea(name: Characters, [first, second]: State): number {
  for (const [a = 0, b = 0, c = 0, d = 0] of chunks(name, 4)) {
    let x = first;
    let y = second;
    for (let round = 1; round <= TEA_ROUNDS; round++) {
      const sum = Math.imul(round, TEA_DELTA);
      x = (x + (((y << 4) + a) ^ (y + sum) ^ ((y >>> 5) + b))) | 0;
      y = (y + (((x << 4) + c) ^ (x + sum) ^ ((x >>> 5) + d))) | 0;
    }
    first = (first + x) | 0;
    second = (second + y) | 0;
  }
  return first;
}
