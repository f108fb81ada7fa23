import type { Key } from './keys.ts';

/** A textline while it is edited. */
export class TextField {
  readonly characters: string[];
  cursor: number;
  touched = false;

  constructor(
    text: string,
    readonly maxChars: number,
  ) {
    this.characters = [...text];
    this.cursor = this.characters.length;
  }

  get text(): string {
    return this.characters.join('');
  }

  press(key: Key): void {
    const { cursor } = this;
    const { length } = this.characters;
    if (key.name === 'left') this.cursor = Math.max(cursor - 1, 0);
    else if (key.name === 'right') this.cursor = Math.min(cursor + 1, length);
    else if (key.name === 'home') this.cursor = 0;
    else if (key.name === 'end') this.cursor = length;
    else if (key.name === 'backspace' && cursor > 0) this.#replace(cursor - 1, 1);
    else if (key.name === 'delete') this.#replace(cursor, 1);
    else if (key.name === 'clear') this.#replace(0, length);
    else if (key.name === 'character' && length < this.maxChars) this.#replace(cursor, 0, key.text);
  }

  #replace(start: number, count: number, ...added: string[]): void {
    this.characters.splice(start, count, ...added);
    this.cursor = start + added.length;
    this.touched = true;
  }
}
