import { eachPage, PAGE_SIZE, PageTable } from './page-table.ts';
import type { Medium } from './store.ts';

/** What shows through where nothing was written. */
export type Backdrop = Pick<Medium, 'read'>;

/** Holds writes in memory, copy-on-write, in front of a backdrop that it never changes. */
export class MemoryMedium implements Medium {
  readonly readOnly = false;

  constructor(
    readonly size: number,
    readonly backdrop: Backdrop,
    private readonly pages = new PageTable(),
  ) {}

  read(offset: number, into: Uint8Array): void {
    // Neighbouring unwritten pages become one read of the backdrop.
    let unread = 0;
    eachPage(offset, into.length, (index, start, count, done) => {
      const page = this.pages.get(index);
      if (!page) return;
      if (unread < done) this.backdrop.read(offset + unread, into.subarray(unread, done));
      into.set(page.subarray(start, start + count), done);
      unread = done + count;
    });
    if (unread < into.length) this.backdrop.read(offset + unread, into.subarray(unread));
  }

  write(offset: number, data: Uint8Array): void {
    eachPage(offset, data.length, (index, start, count, done) => {
      this.#writable(index, count).set(data.subarray(done, done + count), start);
    });
  }

  fill(offset: number, length: number, value: number): void {
    // Whole pages share one copy, so erasing a large disk takes no memory.
    let filled: Uint8Array | undefined;
    eachPage(offset, length, (index, start, count) => {
      if (count < PAGE_SIZE || this.pages.owned(index)) {
        this.#writable(index, count).fill(value, start, start + count);
      } else {
        filled ??= new Uint8Array(PAGE_SIZE).fill(value);
        this.pages.set(index, filled, { shared: true });
      }
    });
  }

  /** Copies in a range of the backdrop, which is about to change. */
  retain(offset: number, length: number): void {
    eachPage(offset, length, (index) => this.pages.get(index) ?? this.#writable(index, 0));
  }

  fork(): MemoryMedium {
    return new MemoryMedium(this.size, this.backdrop, this.pages.fork());
  }

  #writable(index: number, overwritten: number): Uint8Array {
    const owned = this.pages.owned(index);
    if (owned) return owned;
    const page = Buffer.allocUnsafeSlow(Math.min(PAGE_SIZE, this.size - index * PAGE_SIZE));
    if (overwritten < page.length) this.read(index * PAGE_SIZE, page);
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
