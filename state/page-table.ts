export const PAGE_SIZE = 0x10000;
const PAGES_PER_LEAF = 256;

interface Leaf {
  readonly owner: object;
  readonly pages: (Uint8Array | undefined)[];
  /** Which pages only the owner can see. */
  readonly exclusive: Uint8Array;
}

/** A sparse map from page numbers to pages. Forks share every page until one side asks to own it. */
export class PageTable {
  #leaves = new Map<number, Leaf>();
  #identity = {};

  get(index: number): Uint8Array | undefined {
    return this.#leaves.get(Math.floor(index / PAGES_PER_LEAF))?.pages[index % PAGES_PER_LEAF];
  }

  /** The page, if no fork can see it, so that it may be changed in place. */
  owned(index: number): Uint8Array | undefined {
    const leaf = this.#leaves.get(Math.floor(index / PAGES_PER_LEAF));
    const slot = index % PAGES_PER_LEAF;
    return leaf?.owner === this.#identity && leaf.exclusive[slot] ? leaf.pages[slot] : undefined;
  }

  /** A `shared` page stands in several places, so it is never changed in place. */
  set(index: number, page: Uint8Array, { shared = false } = {}): void {
    const key = Math.floor(index / PAGES_PER_LEAF);
    let leaf = this.#leaves.get(key);
    if (leaf?.owner !== this.#identity) {
      leaf = { owner: this.#identity, pages: leaf?.pages.slice() ?? [], exclusive: new Uint8Array(PAGES_PER_LEAF) };
      this.#leaves.set(key, leaf);
    }
    leaf.pages[index % PAGES_PER_LEAF] = page;
    leaf.exclusive[index % PAGES_PER_LEAF] = shared ? 0 : 1;
  }

  /** The numbers of the pages that exist, in ascending order. */
  indexes(): number[] {
    return [...this.#leaves]
      .sort(([a], [b]) => a - b)
      .flatMap(([key, leaf]) => leaf.pages.flatMap((page, slot) => (page ? [key * PAGES_PER_LEAF + slot] : [])));
  }

  fork(): PageTable {
    const twin = new PageTable();
    twin.#leaves = new Map(this.#leaves);
    this.#identity = {};
    return twin;
  }
}

/** Splits a range at page boundaries. `done` is how much of the range came before the piece. */
export function eachPage(
  offset: number,
  length: number,
  visit: (index: number, start: number, count: number, done: number) => void,
  pageSize = PAGE_SIZE,
): void {
  for (let done = 0; done < length; ) {
    const start = (offset + done) % pageSize;
    const count = Math.min(pageSize - start, length - done);
    visit(Math.floor((offset + done) / pageSize), start, count, done);
    done += count;
  }
}
