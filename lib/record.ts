// The one way to read and write a binary record. A layout is a plain object that gives each field's name, width, byte
// order and offset, as the format's specification does:
//
//   const HEADER = { magic: u32be(0), size: u32be(4), name: text(8, 24) };
//   HEADER.size.read(bytes)               one field
//   readRecord(HEADER, bytes)             all of them
//   newRecord(HEADER, 32, { size: 5 })    fresh bytes
//
// A field past the end of its bytes is a bug, not bad input: a parser checks the length first, and says what is short.
import { asBuffer, type ByteString, cString } from './bytes.ts';

export interface Field<T> {
  readonly offset: number;
  /** In bytes. */
  readonly size: number;
  /** `start` is where the record begins in `record`. */
  read(record: Uint8Array, start?: number): T;
  write(record: Uint8Array, value: T, start?: number): void;
}

export type Layout = Readonly<Record<string, Field<unknown>>>;

/** The values of a layout's fields, by name. */
export type Values<L extends Layout> = { [Name in keyof L]: ReturnType<L[Name]['read']> };

/** The same for writing, where any may be left out. */
export type NewValues<L extends Layout> = { readonly [Name in keyof L]?: Parameters<L[Name]['write']>[1] | undefined };

export interface BytesField extends Field<Uint8Array> {
  /** A view of the record, not a copy. */
  read(record: Uint8Array, start?: number): Buffer;
}

function pastTheEnd(offset: number): never {
  throw new RangeError(`the field at offset ${offset} is past the end of its record`);
}

class LittleEndian implements Field<number> {
  constructor(
    readonly offset: number,
    readonly size: number,
  ) {}

  read(record: Uint8Array, start = 0): number {
    return asBuffer(record).readUIntLE(start + this.offset, this.size);
  }

  write(record: Uint8Array, value: number, start = 0): void {
    asBuffer(record).writeUIntLE(value, start + this.offset, this.size);
  }
}

class BigEndian implements Field<number> {
  constructor(
    readonly offset: number,
    readonly size: number,
  ) {}

  read(record: Uint8Array, start = 0): number {
    return asBuffer(record).readUIntBE(start + this.offset, this.size);
  }

  write(record: Uint8Array, value: number, start = 0): void {
    asBuffer(record).writeUIntBE(value, start + this.offset, this.size);
  }
}

// The common widths put their bytes together themselves, which the engine can inline. Through a Buffer, the scan of a
// directory takes twice as long.

class U8 extends LittleEndian {
  override read(record: Uint8Array, start = 0): number {
    return record[start + this.offset] ?? pastTheEnd(this.offset);
  }
}

class U16le extends LittleEndian {
  override read(record: Uint8Array, start = 0): number {
    const at = start + this.offset;
    const high = record[at + 1] ?? pastTheEnd(this.offset);
    return (high << 8) | (record[at] ?? 0);
  }
}

class U32le extends LittleEndian {
  override read(record: Uint8Array, start = 0): number {
    const at = start + this.offset;
    const high = record[at + 3] ?? pastTheEnd(this.offset);
    return ((high << 24) | ((record[at + 2] ?? 0) << 16) | ((record[at + 1] ?? 0) << 8) | (record[at] ?? 0)) >>> 0;
  }
}

class U16be extends BigEndian {
  override read(record: Uint8Array, start = 0): number {
    const at = start + this.offset;
    const low = record[at + 1] ?? pastTheEnd(this.offset);
    return ((record[at] ?? 0) << 8) | low;
  }
}

class U32be extends BigEndian {
  override read(record: Uint8Array, start = 0): number {
    const at = start + this.offset;
    const low = record[at + 3] ?? pastTheEnd(this.offset);
    return (((record[at] ?? 0) << 24) | ((record[at + 1] ?? 0) << 16) | ((record[at + 2] ?? 0) << 8) | low) >>> 0;
  }
}

export const u8 = (offset: number): Field<number> => new U8(offset, 1);
export const u16le = (offset: number): Field<number> => new U16le(offset, 2);
export const u24le = (offset: number): Field<number> => new LittleEndian(offset, 3);
export const u32le = (offset: number): Field<number> => new U32le(offset, 4);
export const u16be = (offset: number): Field<number> => new U16be(offset, 2);
export const u24be = (offset: number): Field<number> => new BigEndian(offset, 3);
export const u32be = (offset: number): Field<number> => new U32be(offset, 4);

/** Makes the fields of a kind of number that Buffer has methods for. */
function numbers<T>(
  size: number,
  get: (buffer: Buffer, at: number) => T,
  set: (buffer: Buffer, value: T, at: number) => void,
): (offset: number) => Field<T> {
  return (offset) => ({
    offset,
    size,
    read: (record, start = 0) => get(asBuffer(record), start + offset),
    write: (record, value, start = 0) => set(asBuffer(record), value, start + offset),
  });
}

export const i32le = numbers(
  4,
  (buffer, at) => buffer.readInt32LE(at),
  (buffer, value, at) => buffer.writeInt32LE(value, at),
);

export const big64le = numbers(
  8,
  (buffer, at) => buffer.readBigUInt64LE(at),
  (buffer, value, at) => buffer.writeBigUInt64LE(value, at),
);

export const big64be = numbers(
  8,
  (buffer, at) => buffer.readBigUInt64BE(at),
  (buffer, value, at) => buffer.writeBigUInt64BE(value, at),
);

/** For sizes and offsets. A value above 2^53 is rounded, and is then still too large for anything that it could mean. */
export const u64le = numbers(
  8,
  (buffer, at) => Number(buffer.readBigUInt64LE(at)),
  (buffer, value, at) => buffer.writeBigUInt64LE(BigInt(value), at),
);

export const u64be = numbers(
  8,
  (buffer, at) => Number(buffer.readBigUInt64BE(at)),
  (buffer, value, at) => buffer.writeBigUInt64BE(BigInt(value), at),
);

/** A shorter value is padded with zeros, and a longer one is cut. */
export function raw(offset: number, size: number): BytesField {
  const read = (record: Uint8Array, start = 0): Buffer => {
    const view = asBuffer(record).subarray(start + offset, start + offset + size);
    return view.length === size ? view : pastTheEnd(offset);
  };
  const write = (record: Uint8Array, value: Uint8Array, start = 0): void => {
    const view = read(record, start);
    view.set(value.subarray(0, size));
    view.fill(0, Math.min(value.length, size));
  };
  return { offset, size, read, write };
}

/** Text that ends at its first NUL, or fills the field. */
export function text(offset: number, size: number): Field<ByteString> {
  const bytes = raw(offset, size);
  return {
    offset,
    size,
    read: (record, start) => cString(bytes.read(record, start)),
    write: (record, value, start) => bytes.write(record, Buffer.from(value, 'latin1'), start),
  };
}

export function readRecord<L extends Layout>(layout: L, record: Uint8Array, start = 0): Values<L> {
  const values: Record<string, unknown> = {};
  for (const [name, field] of Object.entries(layout)) values[name] = field.read(record, start);
  return values as Values<L>;
}

/** Changes the fields that `values` has, and no others. */
export function writeRecord<L extends Layout>(layout: L, record: Uint8Array, values: NewValues<L>, start = 0): void {
  for (const [name, field] of Object.entries(layout)) {
    const value = values[name];
    if (value !== undefined) field.write(record, value, start);
  }
}

/** `size` bytes that are zero but for these fields. */
export function newRecord<L extends Layout>(layout: L, size: number, values: NewValues<L>): Buffer {
  const record = Buffer.alloc(size);
  writeRecord(layout, record, values);
  return record;
}
