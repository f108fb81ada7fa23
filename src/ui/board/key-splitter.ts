import type { ByteString } from '../../../lib/bytes.ts';
import { continuation, ESCAPE_TIMEOUT_MICROS } from '../../expo/keys.ts';

/** Cuts what the terminal sends into the bytes of single keys. */
export class KeySplitter {
  #held: ByteString = '';
  #timer: NodeJS.Timeout | undefined;

  constructor(private readonly onKey: (sequence: ByteString) => void) {}

  push(bytes: ByteString): void {
    clearTimeout(this.#timer);
    for (const byte of bytes) {
      if (!continuation(this.#held)?.test(byte)) this.#release();
      this.#held += byte;
    }
    if (!continuation(this.#held)) this.#release();
    else this.#timer = setTimeout(() => this.#release(), ESCAPE_TIMEOUT_MICROS / 1000);
  }

  #release(): void {
    const sequence = this.#held;
    this.#held = '';
    if (sequence !== '') this.onKey(sequence);
  }
}
