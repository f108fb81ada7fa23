// Single parameters of a kernel command line.
import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';

/** One word. A value may have blanks inside double quotes. */
const PARAMETER = /(?:[^ "]|"[^"]*"?)+/g;

export class CommandLine {
  readonly #words: ByteString[];

  constructor(text: ByteString) {
    this.#words = text.match(PARAMETER) ?? [];
  }

  get text(): ByteString {
    return this.#words.join(' ');
  }

  /** Without its quotes. */
  get(name: ByteString): ByteString {
    const word = this.#words[this.#requiredIndex(name)] ?? '';
    return word.slice(`${name}=`.length).replaceAll('"', '');
  }

  /** Without a value, the parameter is its name alone. A new parameter goes at the end. */
  set(name: ByteString, value: ByteString | undefined): void {
    const quoted = value?.includes(' ') ? `"${value}"` : value;
    const word = quoted === undefined ? name : `${name}=${quoted}`;
    const index = this.#indexOf(name);
    if (index < 0) this.#words.push(word);
    else this.#words[index] = word;
  }

  delete(name: ByteString): void {
    this.#words.splice(this.#requiredIndex(name), 1);
  }

  #indexOf(name: ByteString): number {
    return this.#words.findIndex((word) => word.split('=')[0] === name);
  }

  #requiredIndex(name: ByteString): number {
    const index = this.#indexOf(name);
    if (index < 0) throw new BoardError('Argument not found', 'ENOENT');
    return index;
  }
}
