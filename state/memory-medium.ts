import { eachPage, PAGE_SIZE, PageTable } from './page-table.ts';
import type { ByteRange, Medium } from './store.ts';

/** What shows through where nothing was written. */
export type Backdrop = Pick<Medium, 'read'>;

/** Holds writes in memory, copy-on-write, in front of a backdrop that it never changes. */
export class MemoryMedium implements Medium {
  readonly readOnly = false;

  constructor(
    public size: number,
    readonly backdrop: Backdrop,
    private readonly grain = PAGE_SIZE,
    private readonly pages = new PageTable(),
  ) {}

  read(offset: number, into: Uint8Array): void {
    // Neighbouring unwritten pages become one read of the backdrop.
    let unread = 0;
    this.#eachPage(offset, into.length, (index, start, count, done) => {
      const page = this.pages.get(index);
      if (!page) return;
      if (unread < done) this.backdrop.read(offset + unread, into.subarray(unread, done));
      into.set(page.subarray(start, start + count), done);
      unread = done + count;
    });
    if (unread < into.length) this.backdrop.read(offset + unread, into.subarray(unread));
  }

  write(offset: number, data: Uint8Array): void {
    this.#eachPage(offset, data.length, (index, start, count, done) => {
      this.#writable(index, count).set(data.subarray(done, done + count), start);
    });
  }

  fill(offset: number, length: number, value: number): void {
    // Whole pages share one copy, so erasing a large disk takes no memory.
    let filled: Uint8Array | undefined;
    this.#eachPage(offset, length, (index, start, count) => {
      if (count < this.grain || this.pages.owned(index)) {
        this.#writable(index, count).fill(value, start, start + count);
      } else {
        filled ??= new Uint8Array(this.grain).fill(value);
        this.pages.set(index, filled, { shared: true });
      }
    });
  }

  /** The new part shows the backdrop. */
  grow(size: number): void {
    const lastIndex = Math.floor(this.size / this.grain);
    const shortPage = this.pages.get(lastIndex);
    this.size = size;
    if (!shortPage) return;
    const page = Buffer.allocUnsafeSlow(this.#pageSize(lastIndex));
    this.backdrop.read(lastIndex * this.grain, page);
    page.set(shortPage);
    this.pages.set(lastIndex, page);
  }

  /** Copies in a range of the backdrop, which is about to change. */
  retain(offset: number, length: number): void {
    this.#eachPage(offset, length, (index) => {
      if (!this.pages.get(index)) this.#writable(index, 0);
    });
  }

  fork(): MemoryMedium {
    return new MemoryMedium(this.size, this.backdrop, this.grain, this.pages.fork());
  }

  /** Where the backdrop may be hidden, in ascending order. */
  written(): ByteRange[] {
    return this.pages.indexes().map((index) => ({ offset: index * this.grain, length: this.#pageSize(index) }));
  }

  /** The last page ends with the medium. */
  #pageSize(index: number): number {
    return Math.min(this.grain, this.size - index * this.grain);
  }

  #eachPage(offset: number, length: number, visit: Parameters<typeof eachPage>[2]): void {
    eachPage(offset, length, visit, this.grain);
  }

  #writable(index: number, overwritten: number): Uint8Array {
    const owned = this.pages.owned(index);
    if (owned) return owned;
    const page = Buffer.allocUnsafeSlow(this.#pageSize(index));
    if (overwritten < page.length) this.read(index * this.grain, page);
    this.pages.set(index, page);
    return page;
  }
}

/** `bytes`, followed by `blank` without end. */
export function bytesBackdrop(bytes: Uint8Array, blank: number): Backdrop {
  return {
    read(offset, into) {
      const part = bytes.subarray(offset, offset + into.length);
      into.set(part);
      into.fill(blank, part.length);
    },
  };
}
