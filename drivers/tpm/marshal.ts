import { asBuffer } from '../../lib/bytes.ts';
import { BoardError } from '../../lib/errors.ts';
import { HEADER_SIZE, RC } from './protocol.ts';

/** A response code other than success. The message is how U-Boot prints it. */
export class TpmError extends BoardError {
  constructor(readonly responseCode: number) {
    super(`Error: ${responseCode}`, 'EIO');
  }
}

function bigEndian(value: number, width: number): Buffer {
  const bytes = Buffer.alloc(width);
  bytes.writeUIntBE(value % 2 ** (8 * width), 0, width);
  return bytes;
}

export const u8 = (value: number): Buffer => bigEndian(value, 1);
export const u16 = (value: number): Buffer => bigEndian(value, 2);
export const u32 = (value: number): Buffer => bigEndian(value, 4);
export const join = (...parts: readonly Uint8Array[]): Buffer => Buffer.concat(parts);
/** A TPM2B: bytes after their length. */
export const sized = (bytes: Uint8Array): Buffer => join(u16(bytes.length), bytes);
/** A TPML: items after their count. */
export const list = (items: readonly Uint8Array[]): Buffer => join(u32(items.length), ...items);

/** A command or a response. */
export function message(tag: number, code: number, body: Uint8Array): Buffer {
  return join(u16(tag), u32(HEADER_SIZE + body.length), u32(code), body);
}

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
