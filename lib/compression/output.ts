import { BoardError } from '../errors.ts';
import { KiB } from '../numbers.ts';
import { damaged, type Input } from './input.ts';

const FIRST_CAPACITY = 128 * KiB;
/** Below this length a loop beats a call into the runtime. */
const SHORT_COPY = 32;

export function overLimit(limit: number): BoardError {
  return new BoardError(`the output is larger than ${limit} bytes`, 'ENOSPC');
}

/** What has been decompressed so far. It grows with the data, never by what a header claims. */
export class Output {
  bytes: Uint8Array;
  length = 0;
  /** Matches reach no further back than this. */
  windowStart = 0;

  constructor(readonly limit: number) {
    this.bytes = new Uint8Array(Math.min(limit, FIRST_CAPACITY));
  }

  push(byte: number): void {
    this.#reserve(1);
    this.bytes[this.length++] = byte;
  }

  repeat(byte: number, count: number): void {
    const start = this.#extend(count);
    this.bytes.fill(byte, start, this.length);
  }

  copyFrom(input: Input, count: number): void {
    const source = input.bytes;
    let from = input.skip(count);
    let to = this.#extend(count);
    const { bytes, length } = this;
    if (count < SHORT_COPY) {
      while (to < length) bytes[to++] = source[from++] ?? 0;
    } else {
      bytes.set(input.since(from), to);
    }
  }

  /** Appends `count` bytes from `distance` back, which may overlap what it appends. */
  copyMatch(distance: number, count: number): void {
    if (distance < 1 || distance > this.length - this.windowStart) throw damaged('a match points outside the data');
    let to = this.#extend(count);
    let from = to - distance;
    const { bytes, length } = this;
    if (count < SHORT_COPY) {
      while (to < length) bytes[to++] = bytes[from++] ?? 0;
    } else {
      // Each copy doubles the stretch that the next can copy from.
      for (; to < length; to += to - from) bytes.copyWithin(to, from, Math.min(to, from + length - to));
    }
  }

  since(start: number): Uint8Array {
    return this.bytes.subarray(start, this.length);
  }

  #extend(count: number): number {
    this.#reserve(count);
    this.length += count;
    return this.length - count;
  }

  #reserve(count: number): void {
    if (this.length + count > this.bytes.length) this.#grow(this.length + count);
  }

  #grow(needed: number): void {
    if (needed > this.limit) throw overLimit(this.limit);
    const larger = new Uint8Array(Math.min(this.limit, Math.max(needed, this.bytes.length * 2)));
    larger.set(this.since(0));
    this.bytes = larger;
  }
}
