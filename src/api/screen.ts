import { alignUp } from '../../lib/numbers.ts';

const ROWS = 24;
const MAX_COLUMNS = 500;
const TAB_WIDTH = 8;
const ERASE = { toEnd: 0, fromStart: 1, all: 2 };
/** A control sequence, or else one character. */
const TOKEN = /\x1b\[([\d;?]*)([@-~])|\x1b[^[]|./gsu;

/** Just enough of a terminal to show what a menu drew: cursor movement and erasing. Long lines do not wrap. */
export class Screen {
  #rows: string[][] = [];
  #row = 0;
  #column = 0;

  write(text: string): void {
    for (const [token, parameters, final] of text.matchAll(TOKEN)) {
      if (final) this.#control(final, (parameters ?? '').split(';').map(Number));
      else this.#put(token);
    }
  }

  text(): string {
    // Both arrays have holes where nothing was drawn.
    const asLine = (cells: string[] = []): string => Array.from(cells, (cell = ' ') => cell).join('');
    const lines = Array.from(this.#rows, (cells) => asLine(cells).trimEnd());
    return lines.join('\n').trimEnd();
  }

  #put(char: string): void {
    switch (char) {
      case '\n':
        this.#newLine();
        break;
      case '\r':
        this.#column = 0;
        break;
      case '\b':
        this.#moveTo(this.#row, this.#column - 1);
        break;
      case '\t':
        this.#moveTo(this.#row, alignUp(this.#column + 1, TAB_WIDTH));
        break;
      default:
        if (char >= ' ' && this.#column < MAX_COLUMNS) this.#line()[this.#column++] = char;
    }
  }

  #newLine(): void {
    this.#column = 0;
    if (this.#row < ROWS - 1) this.#row++;
    else this.#rows.shift();
  }

  /** The sequences are ECMA-48's, by their final letter. */
  #control(final: string, [first = 0, second = 0]: number[]): void {
    const count = first || 1;
    switch (final) {
      case 'A':
        this.#moveTo(this.#row - count, this.#column);
        break;
      case 'B':
        this.#moveTo(this.#row + count, this.#column);
        break;
      case 'C':
        this.#moveTo(this.#row, this.#column + count);
        break;
      case 'D':
        this.#moveTo(this.#row, this.#column - count);
        break;
      case 'E':
        this.#moveTo(this.#row + count, 0);
        break;
      case 'G':
        this.#moveTo(this.#row, count - 1);
        break;
      case 'H':
      case 'f':
        this.#moveTo(count - 1, (second || 1) - 1);
        break;
      case 'J':
        this.#eraseInScreen(first);
        break;
      case 'K':
        this.#eraseInLine(first);
        break;
    }
  }

  #eraseInScreen(part: number): void {
    if (part === ERASE.all) this.#rows = [];
    if (part === ERASE.toEnd) this.#rows.splice(this.#row + 1);
    this.#eraseInLine(part);
  }

  #eraseInLine(part: number): void {
    const line = this.#line();
    if (part === ERASE.toEnd) line.splice(this.#column);
    else if (part === ERASE.fromStart) line.fill(' ', 0, this.#column + 1);
    else line.fill(' ');
  }

  #moveTo(row: number, column: number): void {
    this.#row = Math.max(0, Math.min(row, ROWS - 1));
    this.#column = Math.max(0, Math.min(column, MAX_COLUMNS));
  }

  #line(): string[] {
    const line = this.#rows[this.#row] ?? [];
    this.#rows[this.#row] = line;
    return line;
  }
}
