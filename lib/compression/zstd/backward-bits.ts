import { damaged } from '../input.ts';

/** Zstandard's entropy-coded streams are read from their last bit to their first. */
export class BackwardBits {
  /** Negative once more has been read than there is; the missing bits read as zeros. */
  left: number;
  readonly #view: DataView;

  constructor(bytes: Uint8Array) {
    const last = bytes.at(-1);
    if (!last) throw damaged('a bit stream has no end mark');
    this.left = (bytes.length - 1) * 8 + highestBit(last);
    const padded = new Uint8Array(bytes.length + 4);
    padded.set(bytes);
    this.#view = new DataView(padded.buffer);
  }

  /** At most 25 bits. */
  peek(count: number): number {
    const low = this.left - count;
    const mask = (1 << count) - 1;
    if (low >= 0) return (this.#view.getInt32(low >> 3, true) >> (low & 7)) & mask;
    return this.left > 0 ? (this.#view.getInt32(0, true) << -low) & mask : 0;
  }

  read(count: number): number {
    const value = this.peek(count);
    this.left -= count;
    return value;
  }

  /** At most 32 bits. */
  readWide(count: number): number {
    return count <= 25 ? this.read(count) : this.read(count - 16) * 0x10000 + this.read(16);
  }

  expectEnd(): void {
    if (this.left !== 0) throw damaged('a bit stream has the wrong length');
  }
}

export function highestBit(value: number): number {
  return 31 - Math.clz32(value);
}
