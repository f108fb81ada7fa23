// The fields of lib/record.ts that filesystems read once for each entry of a directory or each extent of a file. These
// put the number together from its bytes, which the engine can inline; through a Buffer a scan takes twice as long.
import * as record from '../../../lib/record.ts';

abstract class QuickField implements record.Field<number> {
  readonly offset: number;
  readonly size: number;
  readonly write: record.Field<number>['write'];

  constructor({ offset, size, write }: record.Field<number>) {
    this.offset = offset;
    this.size = size;
    this.write = write;
  }

  abstract read(bytes: Uint8Array, start?: number): number;

  protected pastTheEnd(): never {
    throw new RangeError(`the field at offset ${this.offset} is past the end of its record`);
  }
}

class U8 extends QuickField {
  read(bytes: Uint8Array, start = 0): number {
    return bytes[start + this.offset] ?? this.pastTheEnd();
  }
}

class U16le extends QuickField {
  read(bytes: Uint8Array, start = 0): number {
    const at = start + this.offset;
    const high = bytes[at + 1] ?? this.pastTheEnd();
    return (bytes[at] ?? 0) | (high << 8);
  }
}

class U32le extends QuickField {
  read(bytes: Uint8Array, start = 0): number {
    const at = start + this.offset;
    const high = bytes[at + 3] ?? this.pastTheEnd();
    return ((bytes[at] ?? 0) | ((bytes[at + 1] ?? 0) << 8) | ((bytes[at + 2] ?? 0) << 16) | (high << 24)) >>> 0;
  }
}

export const u8 = (offset: number): record.Field<number> => new U8(record.u8(offset));
export const u16le = (offset: number): record.Field<number> => new U16le(record.u16le(offset));
export const u32le = (offset: number): record.Field<number> => new U32le(record.u32le(offset));
