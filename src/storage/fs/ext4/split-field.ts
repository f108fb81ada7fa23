import type { Field } from '../../../../lib/record.ts';

/**
 * A number that outgrew its field, so that ext4 keeps its high bits in another one. `offset` and `size` are those of
 * the low half. A write drops the bits that do not fit.
 */
export class SplitField implements Field<number> {
  readonly offset: number;
  readonly size: number;
  /** The whole number, where the filesystem has no high half. */
  readonly low: Field<number>;
  private readonly lowRange: number;

  constructor(
    private readonly lowHalf: Field<number>,
    readonly high: Field<number>,
  ) {
    this.offset = lowHalf.offset;
    this.size = lowHalf.size;
    this.lowRange = 256 ** lowHalf.size;
    this.low = {
      offset: this.offset,
      size: this.size,
      read: (record, start) => lowHalf.read(record, start),
      write: (record, value, start) => lowHalf.write(record, value % this.lowRange, start),
    };
  }

  read(record: Uint8Array, start?: number): number {
    return this.lowHalf.read(record, start) + this.high.read(record, start) * this.lowRange;
  }

  write(record: Uint8Array, value: number, start?: number): void {
    this.low.write(record, value, start);
    this.high.write(record, Math.floor(value / this.lowRange) % 256 ** this.high.size, start);
  }
}

export function split(low: Field<number>, high: Field<number>): SplitField {
  return new SplitField(low, high);
}
