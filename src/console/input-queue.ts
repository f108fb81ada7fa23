import type { ByteString } from '../../lib/bytes.ts';

export const CTRL_C = 0x03;

/** Bytes that have been typed and not yet read. */
export class InputQueue {
  #text: ByteString = '';
  #position = 0;
  /** Everything before this has been searched for Ctrl-C. */
  #searched = 0;
  #open = true;
  #listener: (() => void) | undefined;

  /** `onDemand` is called whenever a reader finds too little, so that a source can start late. */
  constructor(private readonly onDemand?: () => void) {}

  /** Whether more may still arrive. */
  get open(): boolean {
    return this.#open;
  }

  set open(open: boolean) {
    this.#open = open;
    this.#listener?.();
  }

  push(text: ByteString): void {
    this.#text = this.#text.slice(this.#position) + text;
    this.#searched = Math.max(0, this.#searched - this.#position);
    this.#position = 0;
    this.#listener?.();
  }

  peek(): number | undefined {
    if (this.#position < this.#text.length) return this.#text.charCodeAt(this.#position);
    this.onDemand?.();
    return undefined;
  }

  take(): number | undefined {
    const byte = this.peek();
    if (byte !== undefined) this.#position++;
    return byte;
  }

  /** Removes the first Ctrl-C, if there is one, and keeps the text around it. */
  takeInterrupt(): boolean {
    if (this.#searched === this.#text.length) return false;
    const at = this.#text.indexOf(String.fromCharCode(CTRL_C), Math.max(this.#position, this.#searched));
    if (at < 0) {
      this.#searched = this.#text.length;
      return false;
    }
    this.#text = this.#text.slice(0, at) + this.#text.slice(at + 1);
    this.#searched = at;
    return true;
  }

  /** Calls `listener` when bytes arrive or the input ends. There is one reader, so one listener. */
  watch(listener: (() => void) | undefined): void {
    this.#listener = listener;
  }
}
