/** The primitive polynomials that Linux's software BCH uses, for steps of 256, 512 and 1024 bytes. */
const PRIMITIVE: Readonly<Record<number, number>> = { 12: 0x1053, 13: 0x201b, 14: 0x402b };

/** GF(2^bits). */
export class GaloisField {
  /** The number of elements other than 0. */
  readonly order: number;
  readonly #powers: Uint16Array;
  readonly #logs: Uint16Array;

  constructor(bits: number) {
    this.order = 2 ** bits - 1;
    this.#powers = new Uint16Array(this.order);
    this.#logs = new Uint16Array(this.order + 1);
    for (let exponent = 0, value = 1; exponent < this.order; exponent++) {
      this.#powers[exponent] = value;
      this.#logs[value] = exponent;
      value <<= 1;
      if (value > this.order) value ^= PRIMITIVE[bits] ?? 0;
    }
  }

  /** The generator to a power that is not negative. */
  power(exponent: number): number {
    return this.#powers[exponent % this.order] ?? 0;
  }

  log(value: number): number {
    return this.#logs[value] ?? 0;
  }

  multiply(a: number, b: number): number {
    return a && b ? this.power(this.log(a) + this.log(b)) : 0;
  }

  divide(a: number, b: number): number {
    return a ? this.power(this.log(a) + this.order - this.log(b)) : 0;
  }
}
