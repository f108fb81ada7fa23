import type { DtNode } from '../../../dts/node.ts';
import { isFilledWith } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import type { ReadResult } from '../../flash/mtd.ts';
import { type Geometry, hasSmallPages, markerOffset } from '../geometry.ts';
import { BCH_STEP_SIZES, Bch } from './bch.ts';
import type { Code } from './code.ts';
import { HAMMING } from './hamming.ts';

export const ECC_MODES = ['none', 'soft', 'soft_bch', 'hw'] as const;

const MAX_STRENGTH = 64;
const DEFAULT_STEP_SIZE = 512;
/** Around the bad-block marker. */
const SMALL_PAGE_HAMMING = [0, 1, 2, 3, 6, 7];

/** Where a code's check bytes are in a raw page: its data followed by its spare area. */
export class PageEcc {
  /** The smallest piece of a page that can be written alone. */
  readonly subpageSize: number;
  /** Offsets in the spare area, step after step. */
  readonly positions: readonly number[];
  /** The spare bytes that are left for filesystems. */
  readonly free: readonly number[];
  readonly #steps: number;

  constructor(
    private readonly geometry: Geometry,
    readonly code: Code | undefined,
    subpages: boolean,
  ) {
    const { pageSize, oobSize } = geometry;
    this.#steps = code ? pageSize / code.stepSize : 0;
    this.subpageSize = subpages && code ? pageSize / Math.min(this.#steps, 4) : pageSize;
    const count = this.#steps * (code?.checkBytes ?? 0);
    const small = hasSmallPages(geometry);
    const firstFree = small ? Math.min(8, oobSize) : 2;
    const scattered = small && code === HAMMING;
    if (!Number.isInteger(this.#steps) || (!scattered && oobSize - count <= markerOffset(geometry) + 1)) {
      throw new BoardError(`an ECC of ${code?.strength} bits in ${code?.stepSize} bytes does not fit its pages`);
    }
    const spare = Array.from({ length: oobSize }, (_, offset) => offset);
    this.positions = scattered ? SMALL_PAGE_HAMMING.slice(0, count) : spare.slice(oobSize - count);
    this.free = spare.slice(firstFree, scattered ? oobSize : oobSize - count);
  }

  /** Puts the check bytes of a raw page's data into its spare area. */
  seal(raw: Uint8Array): void {
    this.#eachStep(raw, (code, data, at) => {
      for (const [index, byte] of checkBytesOf(code, data).entries()) raw[at(index)] = byte;
    });
  }

  /** Mends the steps of a raw page that hold the bytes from `start` to `end`. */
  correct(raw: Uint8Array, start = 0, end = this.geometry.pageSize): ReadResult {
    const result = { bitflips: 0, uncorrectable: false };
    this.#eachStep(raw, (code, data, at, offset) => {
      if (offset >= end || offset + data.length <= start) return;
      const difference = checkBytesOf(code, data).map((byte, index) => byte ^ (raw[at(index)] ?? 0));
      const flips = difference.some(Boolean) ? code.correct(data, difference) : 0;
      if (flips === undefined) result.uncorrectable = true;
      else result.bitflips = Math.max(result.bitflips, flips);
    });
    return result;
  }

  /** An erased spare area with as much of `bytes` as fits in its free places. */
  spareWith(bytes: Uint8Array): Uint8Array {
    const spare = new Uint8Array(this.geometry.oobSize).fill(0xff);
    for (const [index, offset] of this.free.entries()) spare[offset] = bytes[index] ?? 0xff;
    return spare;
  }

  /** `at` tells where in the raw page each of the step's check bytes is. */
  #eachStep(
    raw: Uint8Array,
    visit: (code: Code, data: Uint8Array, at: (index: number) => number, offset: number) => void,
  ): void {
    const { code, positions, geometry } = this;
    for (let step = 0; code && step < this.#steps; step++) {
      const offset = step * code.stepSize;
      const at = (index: number): number => geometry.pageSize + (positions[step * code.checkBytes + index] ?? 0);
      visit(code, raw.subarray(offset, offset + code.stepSize), at, offset);
    }
  }
}

function checkBytesOf(code: Code, data: Uint8Array): Uint8Array {
  return isFilledWith(data, 0xff) ? new Uint8Array(code.checkBytes).fill(0xff) : code.encode(data);
}

/** The ECC that a chip's node asks for. `required` is how many bits in 512 bytes its datasheet wants corrected. */
export function eccOf(node: DtNode, geometry: Geometry, required: number): PageEcc {
  const mode = node.string('nand-ecc-mode') ?? (node.has('nand-no-ecc-engine') ? 'none' : 'hw');
  if (mode === 'none') return new PageEcc(geometry, undefined, false);
  const software = mode.startsWith('soft');
  const strength = node.u32('nand-ecc-strength') ?? Math.max(required, software ? 4 : 1);
  const stepSize = node.u32('nand-ecc-step-size') ?? Math.min(DEFAULT_STEP_SIZE, geometry.pageSize);
  const byDefault = mode === 'soft' || (!software && strength === 1) ? 'hamming' : 'bch';
  if ((node.string('nand-ecc-algo') ?? byDefault) === 'hamming') return new PageEcc(geometry, HAMMING, software);
  if (strength < 1 || strength > MAX_STRENGTH || !BCH_STEP_SIZES.includes(stepSize)) {
    throw new BoardError(`BCH corrects 1 to ${MAX_STRENGTH} bits in a step of ${BCH_STEP_SIZES.join(', ')} bytes`);
  }
  return new PageEcc(geometry, new Bch(stepSize, strength), software);
}
