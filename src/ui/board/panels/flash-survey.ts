import type { NorArray } from '../../../../drivers/flash/nor-array.ts';
import { isFilledWith } from '../../../../lib/bytes.ts';
import { readStore } from '../../../../state/store.ts';
import { decodeImage, HEADER_SIZE } from '../../../env/image.ts';
import type { EnvConfig } from '../../../profile/env-config.ts';

export type CopyState = 'valid' | 'empty' | 'bad CRC';

/** What a flash holds. It reads a place again only after `forget`, since a large chip takes long to read. */
export class FlashSurvey {
  readonly #written = new Map<number, boolean>();
  readonly #copies = new Map<string, CopyState>();
  readonly #sector: Buffer;
  #wear: number[] | undefined;

  constructor(readonly array: NorArray) {
    this.#sector = Buffer.alloc(array.eraseSize);
  }

  forget(offset = 0, length = this.array.contents.size): void {
    const { eraseSize } = this.array;
    for (let at = Math.floor(offset / eraseSize); at * eraseSize < offset + length; at++) this.#written.delete(at);
    this.#copies.clear();
    this.#wear = undefined;
  }

  /** How often each sector has been erased. */
  get wear(): readonly number[] {
    this.#wear ??= this.array.wear.counts();
    return this.#wear;
  }

  isWritten(sector: number): boolean {
    let written = this.#written.get(sector);
    if (written === undefined) {
      this.array.contents.read(sector * this.#sector.length, this.#sector);
      written = !isFilledWith(this.#sector, 0xff);
      this.#written.set(sector, written);
    }
    return written;
  }

  copyAt(offset: number, { size, header }: EnvConfig): CopyState {
    const key = `${offset} ${size} ${header}`;
    let state = this.#copies.get(key);
    if (!state) {
      const bytes = readStore(this.array.contents, offset, size);
      // The first save already clears the flag in the other copy's header.
      if (isFilledWith(bytes.subarray(HEADER_SIZE[header]), 0xff)) state = 'empty';
      else state = decodeImage(bytes, header) ? 'valid' : 'bad CRC';
      this.#copies.set(key, state);
    }
    return state;
  }
}
