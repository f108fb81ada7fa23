const ROWS = 24;
const MAX_COLUMNS = 500;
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
    const lines = Array.from(this.#rows, (cells = []) =>
      Array.from(cells, (cell = ' ') => cell)
        .join('')
        .trimEnd(),
    );
    return lines.join('\n').trimEnd();
  }

  #put(char: string): void {
    if (char === '\n') {
      this.#column = 0;
      if (this.#row < ROWS - 1) this.#row++;
      else this.#rows.shift();
    } else if (char === '\r') this.#column = 0;
    else if (char === '\b') this.#moveTo(this.#row, this.#column - 1);
    else if (char === '\t') this.#moveTo(this.#row, this.#column + 8 - (this.#column % 8));
    else if (char >= ' ' && this.#column < MAX_COLUMNS) this.#line()[this.#column++] = char;
  }

  #control(final: string, [first = 0, second = 0]: number[]): void {
    const count = first || 1;
    const [row, column] = [this.#row, this.#column];
    if (final === 'H' || final === 'f') this.#moveTo(count - 1, (second || 1) - 1);
    else if (final === 'A' || final === 'B') this.#moveTo(final === 'A' ? row - count : row + count, column);
    else if (final === 'C' || final === 'D') this.#moveTo(row, final === 'C' ? column + count : column - count);
    else if (final === 'E') this.#moveTo(row + count, 0);
    else if (final === 'G') this.#moveTo(row, count - 1);
    else if (final === 'J' && first === 2) this.#rows = [];
    else if (final === 'J' && first === 0) this.#rows.splice(row + 1);
    if (final !== 'K' && final !== 'J') return;
    if (first === 0) this.#line().splice(column);
    else this.#line().fill(' ', 0, first === 1 ? column + 1 : undefined);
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
