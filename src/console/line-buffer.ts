import type { ByteString } from '../../lib/bytes.ts';

export const BELL = '\x07';

const MAX_CHARACTER_BYTES = 4;
const CHARACTER = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|./gs;
const LAST_CHARACTER = new RegExp(`(?:${CHARACTER.source})$`, 's');

/** A UTF-8 sequence takes one column, however many bytes it has. */
function columns(text: ByteString): number {
  return text.match(CHARACTER)?.length ?? 0;
}

const back = (text: ByteString): ByteString => '\b'.repeat(columns(text));
const blank = (text: ByteString): ByteString => ' '.repeat(columns(text));

/** A line and its cursor. Every edit is drawn with backspaces and spaces alone, so any terminal shows it. */
export class LineBuffer {
  #before: ByteString = '';
  #after: ByteString = '';
  #overwriting = false;

  constructor(
    private readonly draw: (text: ByteString) => void,
    private readonly maxLength: number,
  ) {}

  get text(): ByteString {
    return this.#before + this.#after;
  }

  get atEnd(): boolean {
    return this.#after === '';
  }

  /** The character to the left of the cursor, or nothing. */
  get previous(): ByteString {
    return LAST_CHARACTER.exec(this.#before.slice(-MAX_CHARACTER_BYTES))?.[0] ?? '';
  }

  /** The character under the cursor, or nothing. */
  get next(): ByteString {
    return this.#after.slice(0, MAX_CHARACTER_BYTES).match(CHARACTER)?.[0] ?? '';
  }

  /** The word to the left of the cursor, with the spaces that follow it. */
  get previousWord(): ByteString {
    let start = this.#before.length;
    while (this.#before[start - 1] === ' ') start--;
    return this.#before.slice(start === 0 ? 0 : this.#before.lastIndexOf(' ', start - 1) + 1);
  }

  /** Up to the start of the next word. */
  get nextWord(): ByteString {
    return /^[^ ]* */.exec(this.#after)?.[0] ?? '';
  }

  type(text: ByteString): void {
    const after = this.#overwriting ? this.#after.slice(this.next.length) : this.#after;
    if (this.#before.length + text.length + after.length > this.maxLength) {
      this.draw(BELL);
      return;
    }
    this.#before += text;
    this.#after = after;
    this.draw(this.#overwriting ? text : text + after + back(after));
  }

  /** Moves over `text`, which ends at the cursor. */
  left(text: ByteString = this.#before): void {
    this.#before = this.#before.slice(0, this.#before.length - text.length);
    this.#after = text + this.#after;
    this.draw(back(text));
  }

  /** Moves over `text`, which begins at the cursor. */
  right(text: ByteString = this.#after): void {
    this.#before += text;
    this.#after = this.#after.slice(text.length);
    this.draw(text);
  }

  /** Removes `text`, which begins at the cursor. */
  remove(text: ByteString = this.#after): void {
    this.#after = this.#after.slice(text.length);
    this.draw(this.#after + blank(text) + back(this.#after) + back(text));
  }

  /** Removes `text`, which ends at the cursor. */
  rubOut(text: ByteString): void {
    this.left(text);
    this.remove(text);
  }

  toggleOverwriting(): void {
    this.#overwriting = !this.#overwriting;
  }

  /** Draws all of it again, after a new prompt. */
  redraw(): void {
    this.draw(this.text + back(this.#after));
  }

  replace(text: ByteString): void {
    this.left();
    this.remove();
    this.#before = text.slice(0, this.maxLength);
    this.draw(this.#before);
  }
}
