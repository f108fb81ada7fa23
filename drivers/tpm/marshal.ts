import { asBuffer } from '../../lib/bytes.ts';
import { BoardError } from '../../lib/errors.ts';
import { type Layout, newRecord, readRecord, type Values } from '../../lib/record.ts';
import { HEADER, HEADER_SIZE, RC } from './protocol.ts';

/** A response code other than success. The message is how U-Boot prints it. */
export class TpmError extends BoardError {
  constructor(readonly responseCode: number) {
    super(`Error: ${responseCode}`, 'EIO');
  }
}

// Numbers are big-endian, and wrap to their width.
export const u8 = (value: number): Buffer => Buffer.of(value);

export function u16(value: number): Buffer {
  const bytes = Buffer.alloc(2);
  bytes.writeUInt16BE(value % 2 ** 16);
  return bytes;
}

export function u32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value % 2 ** 32);
  return bytes;
}

export const join = (...parts: readonly Uint8Array[]): Buffer => Buffer.concat(parts);
/** A TPM2B: bytes after their length. */
export const sized = (bytes: Uint8Array): Buffer => join(u16(bytes.length), bytes);
/** A TPML: items after their count. */
export const list = (items: readonly Uint8Array[]): Buffer => join(u32(items.length), ...items);

/** A command or a response. */
export function message(tag: number, code: number, body: Uint8Array): Buffer {
  return join(newRecord(HEADER, HEADER_SIZE, { tag, size: HEADER_SIZE + body.length, code }), body);
}

/** Cuts a marshalled stream into its pieces, in order. */
export class Reader {
  #rest: Buffer;

  constructor(bytes: Uint8Array) {
    this.#rest = asBuffer(bytes);
  }

  get remaining(): number {
    return this.#rest.length;
  }

  bytes(length = this.remaining): Buffer {
    if (length > this.remaining) throw new TpmError(RC.INSUFFICIENT);
    const bytes = this.#rest.subarray(0, length);
    this.#rest = this.#rest.subarray(length);
    return bytes;
  }

  record<L extends Layout>(layout: L, size: number): Values<L> {
    return readRecord(layout, this.bytes(size));
  }

  u8(): number {
    return this.bytes(1).readUInt8();
  }

  u16(): number {
    return this.bytes(2).readUInt16BE();
  }

  u32(): number {
    return this.bytes(4).readUInt32BE();
  }

  sized(limit = Number.POSITIVE_INFINITY): Buffer {
    const length = this.u16();
    if (length > limit) throw new TpmError(RC.SIZE);
    return this.bytes(length);
  }

  list<T>(item: () => T): T[] {
    const count = this.u32();
    if (count > this.remaining) throw new TpmError(RC.SIZE);
    return Array.from({ length: count }, item);
  }

  /** A command changes nothing until all of it has been read. */
  end(): void {
    if (this.remaining > 0) throw new TpmError(RC.SIZE);
  }
}
