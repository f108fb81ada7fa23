import type { DtNode } from '../../../dts/node.ts';
import { BoardError } from '../../../lib/errors.ts';
import { ERASED, isErased } from '../../flash/cells.ts';
import type { ReadResult } from '../../flash/mtd.ts';
import { type Geometry, hasSmallPages, markerOffset } from '../geometry.ts';
import { BCH_STEP_SIZES, Bch } from './bch.ts';
import type { Code } from './code.ts';
import { HAMMING } from './hamming.ts';

export const ECC_MODES = ['none', 'soft', 'soft_bch', 'hw'] as const;

const MAX_STRENGTH = 64;
const DEFAULT_STEP_SIZE = 512;
/** The strength of software BCH, unless the node or the chip wants more. */
const DEFAULT_SOFTWARE_STRENGTH = 4;
const MAX_SUBPAGES = 4;
/** On small pages, Hamming's check bytes go around the bad-block marker. Otherwise they end the spare area. */
const SMALL_PAGE_HAMMING = [0, 1, 2, 3, 6, 7];
/** The first spare byte that a filesystem may use. */
const FIRST_FREE = { smallPage: 8, largePage: 2 };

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
    this.subpageSize = subpages && code ? pageSize / Math.min(this.#steps, MAX_SUBPAGES) : pageSize;
    const count = this.#steps * (code?.checkBytes ?? 0);
    const small = hasSmallPages(geometry);
    const firstFree = small ? FIRST_FREE.smallPage : FIRST_FREE.largePage;
    const scattered = small && code === HAMMING;
    const sparesMarker = scattered || oobSize - count > markerOffset(geometry) + 1;
    if (!Number.isInteger(this.#steps) || !sparesMarker) {
      throw new BoardError(`an ECC of ${code?.strength} bits in ${code?.stepSize} bytes does not fit its pages`);
    }
    const spare = Array.from({ length: oobSize }, (_, offset) => offset);
    this.positions = scattered ? SMALL_PAGE_HAMMING.slice(0, count) : spare.slice(oobSize - count);
    this.free = spare.slice(firstFree, scattered ? oobSize : oobSize - count);
  }

  /** Puts the check bytes of a raw page's data into its spare area. */
  seal(raw: Uint8Array): void {
    const { code } = this;
    if (!code) return;
    for (let step = 0; step < this.#steps; step++) {
      const check = checkBytesOf(code, dataOfStep(code, raw, step));
      for (const [index, byte] of check.entries()) raw[this.#checkColumn(code, step, index)] = byte;
    }
  }

  /** Mends the steps of a raw page that hold the bytes from `start` to `end`. */
  correct(raw: Uint8Array, start = 0, end = this.geometry.pageSize): ReadResult {
    const { code } = this;
    const result = { bitflips: 0, uncorrectable: false };
    if (!code) return result;
    for (let step = Math.floor(start / code.stepSize); step * code.stepSize < end; step++) {
      const data = dataOfStep(code, raw, step);
      const stored = (index: number): number => raw[this.#checkColumn(code, step, index)] ?? 0;
      const difference = checkBytesOf(code, data).map((byte, index) => byte ^ stored(index));
      const flips = difference.some(Boolean) ? code.correct(data, difference) : 0;
      if (flips === undefined) result.uncorrectable = true;
      else result.bitflips = Math.max(result.bitflips, flips);
    }
    return result;
  }

  /** An erased spare area with as much of `bytes` as fits in its free places. */
  spareWith(bytes: Uint8Array): Uint8Array {
    const spare = new Uint8Array(this.geometry.oobSize).fill(ERASED);
    for (const [index, offset] of this.free.entries()) spare[offset] = bytes[index] ?? ERASED;
    return spare;
  }

  /** What a spare area holds in its free places. */
  freeBytesOf(spare: Uint8Array): Uint8Array {
    return Uint8Array.from(this.free, (offset) => spare[offset] ?? ERASED);
  }

  /** Where in the raw page one of a step's check bytes is. */
  #checkColumn(code: Code, step: number, index: number): number {
    return this.geometry.pageSize + (this.positions[step * code.checkBytes + index] ?? 0);
  }
}

function dataOfStep({ stepSize }: Code, raw: Uint8Array, step: number): Uint8Array {
  return raw.subarray(step * stepSize, (step + 1) * stepSize);
}

function checkBytesOf(code: Code, data: Uint8Array): Uint8Array {
  return isErased(data) ? new Uint8Array(code.checkBytes).fill(ERASED) : code.encode(data);
}

/** The ECC that a chip's node asks for. `required` is how many bits in 512 bytes its datasheet wants corrected. */
export function eccOf(node: DtNode, geometry: Geometry, required: number): PageEcc {
  const mode = node.string('nand-ecc-mode') ?? (node.has('nand-no-ecc-engine') ? 'none' : 'hw');
  if (mode === 'none') return new PageEcc(geometry, undefined, false);
  const software = mode.startsWith('soft');
  const strength = node.u32('nand-ecc-strength') ?? Math.max(required, software ? DEFAULT_SOFTWARE_STRENGTH : 1);
  const stepSize = node.u32('nand-ecc-step-size') ?? Math.min(DEFAULT_STEP_SIZE, geometry.pageSize);
  const byDefault = mode === 'soft' || (!software && strength === 1) ? 'hamming' : 'bch';
  const algorithm = node.string('nand-ecc-algo') ?? byDefault;
  if (algorithm === 'hamming') return new PageEcc(geometry, HAMMING, software);
  if (strength < 1 || strength > MAX_STRENGTH || !BCH_STEP_SIZES.includes(stepSize)) {
    throw new BoardError(`BCH corrects 1 to ${MAX_STRENGTH} bits in a step of ${BCH_STEP_SIZES.join(', ')} bytes`);
  }
  return new PageEcc(geometry, new Bch(stepSize, strength), software);
}
