import { damaged, type Input } from '../input.ts';

const PROBABILITY_BITS = 11;
const CERTAIN = 1 << PROBABILITY_BITS;
const ADAPT_SHIFT = 5;
const SIGN = 1 << 31;

/** Adaptive estimates that a bit is 0, all starting at one half. */
export function probabilities(count: number): Uint16Array {
  return new Uint16Array(count).fill(CERTAIN / 2);
}

/** LZMA's arithmetic decoder. Range and code are unsigned, but held as int32 so that they stay in registers. */
export class RangeDecoder {
  #range = -1;
  #code = 0;

  constructor(readonly input: Input) {
    if (input.byte() !== 0) throw damaged('invalid start of the range coder');
    this.#code = input.be(4) | 0;
  }

  /** True where the encoder stopped. */
  get finished(): boolean {
    return this.#code === 0;
  }

  bit(model: Uint16Array, index: number): number {
    const probability = model[index] ?? 0;
    const bound = Math.imul(this.#range >>> PROBABILITY_BITS, probability);
    let bit = 0;
    if ((this.#code ^ SIGN) < (bound ^ SIGN)) {
      this.#range = bound;
      model[index] = probability + ((CERTAIN - probability) >> ADAPT_SHIFT);
    } else {
      this.#range = (this.#range - bound) | 0;
      this.#code = (this.#code - bound) | 0;
      model[index] = probability - (probability >> ADAPT_SHIFT);
      bit = 1;
    }
    if (this.#range >>> 24 === 0) this.#refill();
    return bit;
  }

  /** A number of `count` bits, highest first, each modelled by those before it. */
  tree(model: Uint16Array, base: number, count: number): number {
    let node = 1;
    for (let left = count; left > 0; left--) node = (node << 1) | this.bit(model, base + node);
    return node - (1 << count);
  }

  /** As `tree`, lowest bit first. */
  reverseTree(model: Uint16Array, base: number, count: number): number {
    let value = 0;
    for (let place = 0, node = 1; place < count; place++) {
      const bit = this.bit(model, base + node);
      node = (node << 1) | bit;
      value |= bit << place;
    }
    return value;
  }

  /** Bits without a model. */
  direct(count: number): number {
    let value = 0;
    for (let left = count; left > 0; left--) {
      this.#range >>>= 1;
      const bit = this.#code >>> 0 >= this.#range ? 1 : 0;
      if (bit) this.#code = (this.#code - this.#range) | 0;
      value = (value << 1) | bit;
      if (this.#range >>> 24 === 0) this.#refill();
    }
    return value;
  }

  #refill(): void {
    this.#range <<= 8;
    this.#code = (this.#code << 8) | this.input.byte();
  }
}
