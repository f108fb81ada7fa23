import { ERASED } from '../../flash/cells.ts';
import { type Code, flipBit } from './code.ts';
import { GaloisField } from './galois-field.ts';

export const BCH_STEP_SIZES: readonly number[] = [256, 512, 1024];

/** A step's bits and its check bits must all have a place in the field. */
const fieldBits = (stepSize: number): number => Math.log2(stepSize * 8) + 1;

/** The tables depend on nothing but the code's two numbers, so every board can share them. */
const TABLES = new Map<string, Tables>();

interface Tables {
  readonly field: GaloisField;
  readonly checkBits: number;
  /** For each byte, the remainder of it times x^checkBits, in left-aligned words. */
  readonly remainders: Int32Array;
}

/** A binary BCH code, bit for bit that of the software BCH in Linux and U-Boot. */
export class Bch implements Code {
  readonly checkBytes: number;
  readonly #words: number;
  #ofErased: Uint8Array | undefined;

  constructor(
    readonly stepSize: number,
    readonly strength: number,
  ) {
    this.checkBytes = Math.ceil((fieldBits(stepSize) * strength) / 8);
    this.#words = Math.ceil(this.checkBytes / 4);
  }

  encode(data: Uint8Array): Uint8Array {
    this.#ofErased ??= this.#remainder(new Uint8Array(this.stepSize).fill(ERASED));
    const check = this.#remainder(data);
    // This mask gives erased data check bytes that are erased too.
    for (let index = 0; index < check.length; index++) {
      check[index] = ~((check[index] ?? 0) ^ (this.#ofErased[index] ?? 0));
    }
    return check;
  }

  correct(data: Uint8Array, difference: Uint8Array): number | undefined {
    const { field, checkBits } = this.#tables;
    const syndromes = new Array<number>(2 * this.strength).fill(0);
    for (let bit = 0; bit < checkBits; bit++) {
      const differs = (difference[bit >> 3] ?? 0) & (0x80 >> (bit & 7));
      if (!differs) continue;
      for (const [index, sum] of syndromes.entries()) {
        syndromes[index] = sum ^ field.power((index + 1) * (checkBits - 1 - bit));
      }
    }
    const locator = errorLocator(field, syndromes);
    const errors = locator.length - 1;
    if (errors > this.strength) return undefined;
    const degrees = errorDegrees(field, locator, data.length * 8 + checkBits);
    if (degrees.length !== errors) return undefined;
    for (const degree of degrees) {
      const fromEnd = degree - checkBits;
      if (fromEnd >= 0) flipBit(data, data.length - 1 - (fromEnd >> 3), fromEnd & 7);
    }
    return errors;
  }

  get #tables(): Tables {
    const key = `${this.stepSize}/${this.strength}`;
    const tables =
      TABLES.get(key) ?? buildTables(new GaloisField(fieldBits(this.stepSize)), this.strength, this.#words);
    TABLES.set(key, tables);
    return tables;
  }

  #remainder(data: Uint8Array): Uint8Array {
    const { remainders } = this.#tables;
    const words = this.#words;
    // The extra word stays 0, and is what shifts in.
    const register = new Int32Array(words + 1);
    for (let index = 0; index < data.length; index++) {
      const row = (((register[0] ?? 0) >>> 24) ^ (data[index] ?? 0)) * words;
      for (let word = 0; word < words; word++) {
        const shifted = ((register[word] ?? 0) << 8) | ((register[word + 1] ?? 0) >>> 24);
        register[word] = shifted ^ (remainders[row + word] ?? 0);
      }
    }
    const bytes = new Uint8Array(this.checkBytes);
    for (let index = 0; index < bytes.length; index++) {
      bytes[index] = (register[index >> 2] ?? 0) >>> (24 - 8 * (index & 3));
    }
    return bytes;
  }
}

/** The code's generator polynomial, with a bit for each coefficient. Its degree is the number of check bits. */
function generatorOf(field: GaloisField, strength: number): { generator: bigint; checkBits: number } {
  const roots = new Set<number>();
  for (let first = 1; first < 2 * strength; first += 2) {
    for (let root = first; !roots.has(root); root = (root * 2) % field.order) roots.add(root);
  }
  let coefficients = [1];
  for (const root of roots) {
    const factor = field.power(root);
    const lower = coefficients;
    coefficients = [0, ...lower].map((value, degree) => value ^ field.multiply(lower[degree] ?? 0, factor));
  }
  return { generator: BigInt(`0b${coefficients.toReversed().join('')}`), checkBits: roots.size };
}

function buildTables(field: GaloisField, strength: number, words: number): Tables {
  const { generator, checkBits } = generatorOf(field, strength);
  const remainders = new Int32Array(256 * words);
  for (let byte = 0; byte < 256; byte++) {
    let rest = BigInt(byte) << BigInt(checkBits);
    for (let bit = 7; bit >= 0; bit--) {
      if (rest >> BigInt(checkBits + bit)) rest ^= generator << BigInt(bit);
    }
    rest <<= BigInt(32 * words - checkBits);
    for (let word = words - 1; word >= 0; word--) {
      remainders[byte * words + word] = Number(BigInt.asIntN(32, rest));
      rest >>= 32n;
    }
  }
  return { field, checkBits, remainders };
}

/** Berlekamp-Massey: the polynomial, lowest degree first, that has a root for each error. */
function errorLocator(field: GaloisField, syndromes: readonly number[]): number[] {
  let locator = [1];
  let earlier = { locator, discrepancy: 1, step: -1 };
  for (const step of syndromes.keys()) {
    const discrepancy = locator.reduce((sum, term, at) => sum ^ field.multiply(term, syndromes[step - at] ?? 0), 0);
    if (discrepancy === 0) continue;
    const scale = field.divide(discrepancy, earlier.discrepancy);
    const next = [...locator];
    for (const [at, term] of earlier.locator.entries()) {
      const degree = at + step - earlier.step;
      while (next.length <= degree) next.push(0);
      next[degree] = (next[degree] ?? 0) ^ field.multiply(term, scale);
    }
    if (next.length > locator.length) earlier = { locator, discrepancy, step };
    locator = next;
  }
  return locator;
}

/** Chien's search: the degrees below `length` at which the codeword is wrong. */
function errorDegrees(field: GaloisField, locator: readonly number[], length: number): number[] {
  const degrees = [];
  for (let degree = 0; degree < length && degrees.length < locator.length - 1; degree++) {
    let sum = 0;
    for (let at = 0; at < locator.length; at++) {
      const term = locator[at];
      if (term) sum ^= field.power(field.log(term) + at * (field.order - degree));
    }
    if (sum === 0) degrees.push(degree);
  }
  return degrees;
}
