import { damaged } from '../input.ts';
import type { Output } from '../output.ts';
import { probabilities, type RangeDecoder } from './range-decoder.ts';

const STATES = 12;
/** The states from here up follow a match; those below follow a literal. */
const AFTER_MATCH = 7;
const POSITIONS = 16;
const LITERAL_MODEL_SIZE = 0x300;
const FIRST_DIRECT_SLOT = 14;
const ALIGN_BITS = 4;
const END_DISTANCE = 2 ** 32;

function stateAfterLiteral(state: number): number {
  if (state < 4) return 0;
  return state < 10 ? state - 3 : state - 6;
}

class LengthModel {
  readonly #choice = probabilities(2);
  readonly #short = probabilities(POSITIONS * 8);
  readonly #middle = probabilities(POSITIONS * 8);
  readonly #long = probabilities(256);

  decode(coder: RangeDecoder, position: number): number {
    if (!coder.bit(this.#choice, 0)) return 2 + coder.tree(this.#short, position * 8, 3);
    if (!coder.bit(this.#choice, 1)) return 10 + coder.tree(this.#middle, position * 8, 3);
    return 18 + coder.tree(this.#long, 0, 8);
  }
}

/** What an LZMA decoder has learnt from the data so far. LZMA2 carries it from chunk to chunk. */
export class LzmaModel {
  readonly #contextBits: number;
  readonly #literalPositionMask: number;
  readonly #positionMask: number;
  readonly #literals: Uint16Array;
  readonly #isMatch = probabilities(STATES * POSITIONS);
  readonly #isRepeat = probabilities(STATES);
  readonly #isOlderRepeat = probabilities(STATES * 3);
  readonly #isLongRepeat = probabilities(STATES * POSITIONS);
  readonly #slots = probabilities(4 * 64);
  readonly #nearDistances = probabilities(128);
  readonly #alignment = probabilities(1 << ALIGN_BITS);
  readonly #matchLength = new LengthModel();
  readonly #repeatLength = new LengthModel();
  /** The last four distances, newest first. */
  readonly #distances = Uint32Array.of(1, 1, 1, 1);
  #state = 0;

  /** `properties` is the byte that packs lc, lp and pb. */
  constructor(readonly properties: number) {
    if (properties >= 9 * 5 * 5) throw damaged('invalid properties');
    const literalPositionBits = Math.floor(properties / 9) % 5;
    this.#contextBits = properties % 9;
    this.#literalPositionMask = (1 << literalPositionBits) - 1;
    this.#positionMask = (1 << Math.floor(properties / 45)) - 1;
    this.#literals = probabilities(LITERAL_MODEL_SIZE << (this.#contextBits + literalPositionBits));
  }

  /** Decodes until the output is `end` bytes long, or up to an end marker, and says whether it met one. */
  decode(coder: RangeDecoder, output: Output, end: number): boolean {
    while (output.length < end) {
      const state = this.#state;
      const position = (output.length - output.windowStart) & this.#positionMask;
      if (!coder.bit(this.#isMatch, state * POSITIONS + position)) {
        output.push(this.#literal(coder, output));
        this.#state = stateAfterLiteral(state);
      } else if (coder.bit(this.#isRepeat, state)) {
        const length = this.#repeat(coder, position);
        output.copyMatch(this.#distances[0] ?? 0, length);
      } else {
        const length = this.#matchLength.decode(coder, position);
        const distance = this.#distance(coder, length);
        if (distance === END_DISTANCE) return true;
        this.#promote(3, distance);
        this.#state = state < AFTER_MATCH ? 7 : 10;
        output.copyMatch(distance, length);
      }
    }
    return false;
  }

  #literal(coder: RangeDecoder, { bytes, length, windowStart }: Output): number {
    const previous = length > windowStart ? (bytes[length - 1] ?? 0) : 0;
    const position = (length - windowStart) & this.#literalPositionMask;
    const base = LITERAL_MODEL_SIZE * ((position << this.#contextBits) + (previous >> (8 - this.#contextBits)));
    let node = 1;
    if (this.#state >= AFTER_MATCH) {
      // The byte that would have continued the match predicts this one, up to the first bit that differs.
      for (let predicted = bytes[length - (this.#distances[0] ?? 0)] ?? 0; node < 0x100; predicted <<= 1) {
        const expected = (predicted >> 7) & 1;
        const bit = coder.bit(this.#literals, base + ((1 + expected) << 8) + node);
        node = (node << 1) | bit;
        if (bit !== expected) break;
      }
    }
    while (node < 0x100) node = (node << 1) | coder.bit(this.#literals, base + node);
    return node & 0xff;
  }

  /** Brings one of the recent distances to the front, and returns the length of the match. */
  #repeat(coder: RangeDecoder, position: number): number {
    const state = this.#state;
    let age = 0;
    while (age < 3 && coder.bit(this.#isOlderRepeat, state * 3 + age)) age++;
    if (age === 0 && !coder.bit(this.#isLongRepeat, state * POSITIONS + position)) {
      this.#state = state < AFTER_MATCH ? 9 : 11;
      return 1;
    }
    this.#promote(age, this.#distances[age] ?? 0);
    this.#state = state < AFTER_MATCH ? 8 : 11;
    return this.#repeatLength.decode(coder, position);
  }

  #promote(age: number, distance: number): void {
    for (let at = age; at > 0; at--) this.#distances[at] = this.#distances[at - 1] ?? 0;
    this.#distances[0] = distance;
  }

  #distance(coder: RangeDecoder, length: number): number {
    const slot = coder.tree(this.#slots, Math.min(length - 2, 3) * 64, 6);
    if (slot < 4) return slot + 1;
    const extraBits = (slot >> 1) - 1;
    const base = ((2 | (slot & 1)) << extraBits) >>> 0;
    if (slot < FIRST_DIRECT_SLOT) return base + coder.reverseTree(this.#nearDistances, base - slot, extraBits) + 1;
    const middle = coder.direct(extraBits - ALIGN_BITS) << ALIGN_BITS;
    return base + middle + coder.reverseTree(this.#alignment, 0, ALIGN_BITS) + 1;
  }
}
