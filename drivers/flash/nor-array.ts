import { WARNING } from '../../lib/events.ts';
import { hex } from '../../lib/numbers.ts';
import type { Store } from '../../state/store.ts';
import type { Hardware } from '../model/driver.ts';
import { clearBits, type Wear } from './wear.ts';

const PAGE_WORDS = 64;

/** NOR cells: programming only clears bits, and only an erase, which wears them, sets them again. */
export class NorArray {
  /** A whole page, which is the usual write, is combined a word at a time. */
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
    const cells = data.length === this.#cells.length ? this.#cells : new Uint8Array(data.length);
    this.contents.read(address, cells);
    if (this.events.heard(WARNING)) this.#warnIfNotErased(address, cells, data);
    if (cells === this.#cells) this.#combineWords(data);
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

  #warnIfNotErased(address: number, cells: Uint8Array, data: Uint8Array): void {
    // 0xff is how drivers leave a byte alone.
    const stuck = data.findIndex((byte, index) => byte !== 0xff && (byte & (cells[index] ?? 0)) !== byte);
    if (stuck < 0) return;
    const sector = address - (address % this.eraseSize);
    this.events.emit(WARNING, {
      rule: 'write-without-erase',
      message: `the flash sector at 0x${hex(sector)} was written without an erase, so it holds old AND new data`,
      fix: 'erase it first, or use sf update',
    });
  }
}
