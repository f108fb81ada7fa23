import { asBuffer } from '../bytes.ts';
import { BoardError } from '../errors.ts';
import type { Field } from '../record.ts';

/** The entry points in index.ts put the name of the format before the cause. */
export function damaged(cause: string): BoardError {
  return new BoardError(cause, 'EBADMSG');
}

export function unsupported(feature: string): BoardError {
  return new BoardError(`${feature} is not supported`, 'EOPNOTSUPP');
}

export function truncated(): BoardError {
  return damaged('the data ends too early');
}

export function verify(what: string, stored: number, actual: number): void {
  if (stored !== actual) throw damaged(`wrong ${what}`);
}

export function startsWith(bytes: Uint8Array, magic: readonly number[]): boolean {
  return magic.every((byte, index) => bytes[index] === byte);
}

/** A cursor over compressed bytes that refuses to pass their end. */
export class Input {
  readonly bytes: Buffer;
  position = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = asBuffer(bytes);
  }

  get remaining(): number {
    return this.bytes.length - this.position;
  }

  /** Returns the position of the first byte that it passed. */
  skip(count: number): number {
    if (count > this.remaining) throw truncated();
    this.position += count;
    return this.position - count;
  }

  byte(): number {
    const byte = this.bytes[this.position++];
    if (byte === undefined) throw truncated();
    return byte;
  }

  /** Little-endian, of any width; inexact only above 2 ** 53, which no valid size reaches. */
  le(width: number): number {
    let value = 0;
    for (let index = 0, weight = 1; index < width; index++, weight *= 256) value += this.byte() * weight;
    return value;
  }

  be(width: number): number {
    return this.bytes.readUIntBE(this.skip(width), width);
  }

  /**
   * Reads a field of the record that begins at `start`, and moves on to its end. Taking a header field by field
   * reports a wrong value even if the data ends soon after it.
   */
  field<T>(field: Field<T>, start = 0): T {
    this.skip(start + field.offset + field.size - this.position);
    return field.read(this.bytes, start);
  }

  take(count: number): Buffer {
    return this.since(this.skip(count));
  }

  since(start: number): Buffer {
    return this.bytes.subarray(start, this.position);
  }

  expectMagic(magic: readonly number[]): void {
    if (!startsWith(this.take(magic.length), magic)) throw damaged('wrong magic number');
  }
}
