import type { Range } from '../dts/node.ts';
import { asBuffer, type ByteString, cString } from '../lib/bytes.ts';
import { BoardError } from '../lib/errors.ts';
import { GiB, hex } from '../lib/numbers.ts';
import { eachPage, PAGE_SIZE, PageTable } from '../state/page-table.ts';
import type { MemoryWindow } from './memory-window.ts';

export type Width = 1 | 2 | 4 | 8;

/** The most that fits in one piece of host memory. */
const MAX_VIEW = 2 * GiB;

/** The board's RAM: little-endian, zero until written, and free until then too. Forks share it copy-on-write. */
export class Ram {
  /** The devices that answer at addresses outside the banks. Asked only when an access misses RAM. */
  windows: () => readonly MemoryWindow[] = () => [];

  constructor(
    readonly banks: readonly [Range, ...Range[]],
    private readonly pages = new PageTable(),
  ) {}

  get base(): number {
    return this.banks[0].address;
  }

  /** Of all banks together. */
  get size(): number {
    return this.banks.reduce((total, bank) => total + bank.size, 0);
  }

  /** How many bytes there are from `address` to the end of its bank or window; 0 where nothing answers. */
  available(address: number): number {
    const bank = rangeAt(this.banks, address) ?? this.#window(address);
    return bank ? bank.address + bank.size - address : 0;
  }

  /** How far written memory reaches from `address`: a bound for data of unknown length, such as a gzip stream. */
  extent(address: number): number {
    this.check(address, 1);
    if (this.#window(address)) return Math.min(this.available(address), MAX_VIEW);
    let end = Math.floor(address / PAGE_SIZE);
    while (this.pages.get(end)) end++;
    return Math.min((end + 1) * PAGE_SIZE - address, this.available(address), MAX_VIEW);
  }

  check(address: number, length: number): void {
    if (length === 0 || (length > 0 && length <= this.available(address))) return;
    const banks = this.banks.map((bank) => span(bank.address, bank.size)).join(', ');
    throw new BoardError(`Address range ${span(address, Math.max(length, 1))} is outside RAM (${banks})`, 'EFAULT');
  }

  /** The bytes of a range, without a copy where possible. Do not change them, and do not keep them past a write. */
  view(address: number, length: number): Buffer {
    this.#checkView(address, length);
    return this.#contiguous(address, length, (index) => this.pages.get(index)) ?? this.read(address, length);
  }

  /** The range itself, for a device to transfer into. Valid until the next write to RAM, or fork. */
  writable(address: number, length: number): Buffer {
    this.#checkView(address, length);
    if (length > 0 && this.#window(address)) {
      throw new BoardError(`Address range ${span(address, length)} is flash: load into RAM, then use cp`, 'EFAULT');
    }
    return this.#contiguous(address, length, (index) => this.pages.owned(index)) ?? this.#gather(address, length);
  }

  /** A copy of a range. */
  read(address: number, length: number): Buffer {
    this.#checkView(address, length);
    const bytes = Buffer.alloc(length);
    const window = this.#window(address);
    if (window) {
      window.open().read(address - window.address, bytes);
      return bytes;
    }
    eachPage(address, length, (index, start, count, done) => {
      const page = this.pages.get(index);
      if (page) bytes.set(page.subarray(start, start + count), done);
    });
    return bytes;
  }

  /** A range of any length as a series of views, for checksums and comparisons. */
  *chunks(address: number, length: number): Generator<Buffer> {
    this.check(address, length);
    for (let done = 0; done < length; ) {
      const count = Math.min(PAGE_SIZE - ((address + done) % PAGE_SIZE), length - done);
      yield this.view(address + done, count);
      done += count;
    }
  }

  /** `data` must not be a view of the same range; use `copy` for that. */
  write(address: number, data: Uint8Array): void {
    this.check(address, data.length);
    if (this.#sentToWindow(address, () => data)) return;
    eachPage(address, data.length, (index, start, count, done) => {
      this.#ownPage(index).set(data.subarray(done, done + count), start);
    });
  }

  /** As `write`, but whole pages are taken over without a copy, so the caller must not use `data` again. */
  adopt(address: number, data: Uint8Array): void {
    this.check(address, data.length);
    if (this.#sentToWindow(address, () => data)) return;
    eachPage(address, data.length, (index, start, count, done) => {
      const piece = data.subarray(done, done + count);
      if (count === PAGE_SIZE) this.pages.set(index, piece);
      else this.#ownPage(index).set(piece, start);
    });
  }

  /** Like memmove: the ranges may overlap. */
  copy(to: number, from: number, length: number): void {
    this.write(to, Math.abs(to - from) < length ? this.read(from, length) : this.view(from, length));
  }

  /** Repeats `pattern`, whose length is a power of two, over a range. */
  fill(address: number, length: number, pattern: Uint8Array): void {
    this.check(address, length);
    if (this.#sentToWindow(address, () => Buffer.alloc(length, pattern))) return;
    const zero = pattern.every((byte) => byte === 0);
    const repeated = Buffer.alloc(Math.min(length, PAGE_SIZE) + pattern.length, pattern);
    eachPage(address, length, (index, start, count, done) => {
      if (zero && !this.pages.get(index)) return;
      const phase = done % pattern.length;
      this.#ownPage(index).set(repeated.subarray(phase, phase + count), start);
    });
  }

  readValue(address: number, width: Width): bigint {
    const bytes = this.view(address, width);
    switch (width) {
      case 1:
        return BigInt(bytes.readUInt8());
      case 2:
        return BigInt(bytes.readUInt16LE());
      case 4:
        return BigInt(bytes.readUInt32LE());
      case 8:
        return bytes.readBigUInt64LE();
    }
  }

  writeValue(address: number, width: Width, value: bigint): void {
    this.write(address, littleEndian(value, width));
  }

  /** The text at `address`, up to its NUL or `limit` bytes. */
  readString(address: number, limit = Number.POSITIVE_INFINITY): ByteString {
    this.check(address, 1);
    let text = '';
    for (const chunk of this.chunks(address, Math.min(limit, this.extent(address)))) {
      text += cString(chunk);
      if (chunk.includes(0)) break;
    }
    return text;
  }

  /** Every piece that has been written, by ascending address. */
  *written(): Generator<{ address: number; bytes: Uint8Array }> {
    for (const index of this.pages.indexes()) {
      for (const bank of this.banks) {
        const address = Math.max(index * PAGE_SIZE, bank.address);
        const end = Math.min((index + 1) * PAGE_SIZE, bank.address + bank.size);
        if (address < end) yield { address, bytes: this.view(address, end - address) };
      }
    }
  }

  fork(): Ram {
    return new Ram(this.banks, this.pages.fork());
  }

  #window(address: number): MemoryWindow | undefined {
    return rangeAt(this.banks, address) ? undefined : rangeAt(this.windows(), address);
  }

  #sentToWindow(address: number, data: () => Uint8Array): boolean {
    const window = this.#window(address);
    window?.open().write(address - window.address, data());
    return window !== undefined;
  }

  #checkView(address: number, length: number): void {
    this.check(address, length);
    if (length > MAX_VIEW) throw new BoardError('A transfer of more than 2 GiB is not supported', 'E2BIG');
  }

  #ownPage(index: number): Uint8Array {
    return this.pages.owned(index) ?? this.#gather(index * PAGE_SIZE, PAGE_SIZE);
  }

  /** The range in one piece, if its pages lie side by side in host memory. */
  #contiguous(address: number, length: number, page: (index: number) => Uint8Array | undefined): Buffer | undefined {
    if (length === 0) return Buffer.alloc(0);
    const firstIndex = Math.floor(address / PAGE_SIZE);
    const first = page(firstIndex);
    if (!first) return undefined;
    for (let next = 1; (firstIndex + next) * PAGE_SIZE < address + length; next++) {
      const other = page(firstIndex + next);
      if (other?.buffer !== first.buffer || other.byteOffset !== first.byteOffset + next * PAGE_SIZE) return undefined;
    }
    return Buffer.from(first.buffer, first.byteOffset + (address % PAGE_SIZE), length);
  }

  /** Moves the pages of a range into one new piece of host memory. */
  #gather(address: number, length: number): Buffer {
    const firstIndex = Math.floor(address / PAGE_SIZE);
    const start = address % PAGE_SIZE;
    const slab = new Uint8Array(Math.ceil((start + length) / PAGE_SIZE) * PAGE_SIZE);
    for (let offset = 0, index = firstIndex; offset < slab.length; offset += PAGE_SIZE, index++) {
      const old = this.pages.get(index);
      if (old) slab.set(old, offset);
      this.pages.set(index, slab.subarray(offset, offset + PAGE_SIZE));
    }
    return asBuffer(slab).subarray(start, start + length);
  }
}

export function littleEndian(value: bigint, width: Width): Uint8Array {
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64LE(BigInt.asUintN(64, value));
  return bytes.subarray(0, width);
}

function rangeAt<T extends Range>(ranges: readonly T[], address: number): T | undefined {
  return ranges.find((range) => address >= range.address && address < range.address + range.size);
}

function span(address: number, length: number): string {
  return `0x${hex(BigInt(address), 8)}..0x${hex(BigInt(address) + BigInt(length) - 1n, 8)}`;
}
