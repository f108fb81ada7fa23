import { WARNING } from '../../lib/events.ts';
import { alignDown, hex } from '../../lib/numbers.ts';
import type { Store } from '../../state/store.ts';
import type { Hardware } from '../model/driver.ts';
import { clearBits, needsErase } from './cells.ts';
import type { Wear } from './wear.ts';

/** The 32-bit words in a page of 256 bytes. */
const PAGE_WORDS = 64;

/** NOR cells: programming only clears bits, and only an erase, which wears them, sets them again. */
export class NorArray {
  /** Room for a page's cells and then its new data. A whole page, the usual write, is combined a word at a time. */
  readonly #words = new Int32Array(2 * PAGE_WORDS);
  readonly #cells = new Uint8Array(this.#words.buffer, 0, 4 * PAGE_WORDS);
  readonly #data = new Uint8Array(this.#words.buffer, 4 * PAGE_WORDS);

  /** `wear` has a count for each `eraseSize` bytes. */
  constructor(
    readonly contents: Store,
    readonly wear: Wear,
    readonly eraseSize: number,
    private readonly events: Hardware['events'],
  ) {}

  program(address: number, data: Uint8Array): void {
    const isWholePage = data.length === this.#cells.length;
    const cells = isWholePage ? this.#cells : new Uint8Array(data.length);
    this.contents.read(address, cells);
    if (this.events.heard(WARNING) && needsErase(cells, data)) this.#warnNotErased(address);
    if (isWholePage) this.#combineWords(data);
    else clearBits(cells, data);
    this.contents.write(address, cells, 'program');
  }

  #combineWords(data: Uint8Array): void {
    const words = this.#words;
    this.#data.set(data);
    for (let at = 0; at < PAGE_WORDS; at++) words[at] = (words[at] ?? 0) & (words[at + PAGE_WORDS] ?? 0);
  }

  erase(address: number, length: number): void {
    this.contents.erase(address, length, 'erase');
    this.wear.add(address / this.eraseSize, length / this.eraseSize);
  }

  #warnNotErased(address: number): void {
    const sector = alignDown(address, this.eraseSize);
    this.events.emit(WARNING, {
      rule: 'write-without-erase',
      message: `the flash sector at 0x${hex(sector)} was written without an erase, so it holds old AND new data`,
      fix: 'erase it first, or use sf update',
    });
  }
}
