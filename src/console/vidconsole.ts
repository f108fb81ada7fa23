import type { Device } from '../../drivers/model/driver.ts';
import { Framebuffer } from '../../drivers/video/framebuffer.ts';
import { type ByteString, decodeUtf8 } from '../../lib/bytes.ts';
import { alignUp } from '../../lib/numbers.ts';
import { defineSlot } from '../../lib/slots.ts';
import { CELL, glyphRow } from './font.ts';

const TAB_STOP = 8;
const BLACK = 0;
const GREY = 7;
const PLAIN = { ink: GREY, paper: BLACK, bold: false, inverse: false };

/** The numbers of `ESC [ ... m`. A colour's number is added to `ink` or `paper`. */
const RENDITION = { plain: 0, bold: 1, inverse: 7, ink: 30, paper: 40 };
const COLOURS = 8;
/** The numbers of `ESC [ ... J` and `ESC [ ... K`. */
const ERASE = { toStart: 1, all: 2 };
/** The letters that move the cursor, with how many columns and rows one step is. */
const MOVES: Readonly<Record<string, readonly [columns: number, rows: number]>> = {
  A: [0, -1],
  B: [0, 1],
  C: [1, 0],
  D: [-1, 0],
};

/** An escape sequence, a character in UTF-8, or any one byte. */
const TOKEN = /\x1b\[[0-?]{0,32}[@-~]|\x1b[78]|[\xc2-\xf4][\x80-\xbf]{1,3}|./gs;
const UNFINISHED = /\x1b(\[[0-?]{0,32})?$/;

const STATE = defineSlot(() => ({
  cursor: { column: 0, row: 0 },
  saved: { column: 0, row: 0 },
  style: PLAIN,
  /** The characters in the cells, for tests and for terminals that are too coarse to show their pixels. */
  lines: [] as string[],
  hasPicture: false,
  pending: '',
}));

/** An ANSI colour has a bit each for red, green and blue. */
function rgbOf(colour: number, bright: boolean): number {
  const level = bright ? 0xff : 0xc0;
  const red = colour & 1 ? level : 0;
  const green = colour & 2 ? level : 0;
  const blue = colour & 4 ? level : 0;
  return (red << 16) | (green << 8) | blue;
}

/** A text console on an LCD. Making one probes nothing. */
export class Vidconsole {
  readonly framebuffer: Framebuffer;
  readonly #columns: number;
  readonly #rows: number;
  readonly #state: ReturnType<typeof STATE.create>;

  constructor(device: Device) {
    this.framebuffer = new Framebuffer(device);
    this.#columns = Math.floor(this.framebuffer.width / CELL.width);
    this.#rows = Math.floor(this.framebuffer.height / CELL.height);
    this.#state = device.slots.get(STATE);
  }

  get text(): string {
    return Array.from(this.#state.lines, (line = '') => line.trimEnd())
      .join('\n')
      .trimEnd();
  }

  /** Whether a bitmap was drawn since the screen was cleared. */
  get hasPicture(): boolean {
    return this.#state.hasPicture;
  }

  notePicture(): void {
    this.#state.hasPicture = true;
  }

  moveTo(column: number, row: number): void {
    const within = (value: number, count: number): number => Math.max(0, Math.min(value, count - 1));
    this.#state.cursor = { column: within(column, this.#columns), row: within(row, this.#rows) };
  }

  write(bytes: ByteString): void {
    const text = this.#state.pending + bytes;
    this.#state.pending = UNFINISHED.exec(text)?.[0] ?? '';
    const finished = text.slice(0, text.length - this.#state.pending.length);
    for (const [token] of finished.matchAll(TOKEN)) this.#take(token);
  }

  #take(token: ByteString): void {
    const state = this.#state;
    const { column, row } = state.cursor;
    if (token === '\n') this.#newLine();
    else if (token === '\r') this.moveTo(0, row);
    else if (token === '\b') this.#stepBack();
    else if (token === '\t') this.#advanceTo(alignUp(column + 1, TAB_STOP));
    else if (token === '\x1b7') state.saved = state.cursor;
    else if (token === '\x1b8') state.cursor = state.saved;
    else if (token.startsWith('\x1b[')) this.#control(token);
    else if (token >= ' ') this.#put(decodeUtf8(token).replace(/^(..+|p{Cc})$/s, '?'));
  }

  #stepBack(): void {
    const { column, row } = this.#state.cursor;
    if (column > 0) this.moveTo(column - 1, row);
    else if (row > 0) this.moveTo(this.#columns - 1, row - 1);
  }

  /** `ESC [`, numbers with `;` between them, and a letter. */
  #control(sequence: ByteString): void {
    const { cursor, lines } = this.#state;
    const letter = sequence.slice(-1);
    const parameters = sequence.slice('\x1b['.length, -1).split(';');
    const numbers = parameters.map((digits) => Number(digits) || 0);
    const [first = 0, second = 0] = numbers;
    if (letter === 'H' || letter === 'f') {
      this.moveTo(second - 1, first - 1);
    } else if (letter === 'J' && first === ERASE.all) {
      this.framebuffer.fill(0, 0, this.framebuffer.height, this.#colours.paper);
      Object.assign(this.#state, { lines: [], hasPicture: false, cursor: { column: 0, row: 0 } });
    } else if (letter === 'K' && first !== ERASE.toStart) {
      const from = first === ERASE.all ? 0 : cursor.column;
      this.framebuffer.fill(from * CELL.width, cursor.row * CELL.height, CELL.height, this.#colours.paper);
      lines[cursor.row] = lines[cursor.row]?.slice(0, from) ?? '';
    } else if (letter === 'm') {
      for (const number of numbers) this.#restyle(number);
    } else {
      const [columns, rows] = MOVES[letter] ?? [0, 0];
      const steps = first || 1;
      this.moveTo(cursor.column + columns * steps, cursor.row + rows * steps);
    }
  }

  #restyle(number: number): void {
    const style = number === RENDITION.plain ? { ...PLAIN } : { ...this.#state.style };
    const isColourFrom = (black: number): boolean => number >= black && number < black + COLOURS;
    if (number === RENDITION.bold) style.bold = true;
    if (number === RENDITION.inverse) style.inverse = true;
    if (isColourFrom(RENDITION.ink)) style.ink = number - RENDITION.ink;
    if (isColourFrom(RENDITION.paper)) style.paper = number - RENDITION.paper;
    this.#state.style = style;
  }

  get #colours(): { ink: number; paper: number } {
    const { ink, paper, bold, inverse } = this.#state.style;
    const front = rgbOf(ink, bold);
    const back = rgbOf(paper, false);
    return inverse ? { ink: back, paper: front } : { ink: front, paper: back };
  }

  #put(character: string): void {
    const { cursor, lines } = this.#state;
    const { column, row } = cursor;
    const { ink, paper } = this.#colours;
    for (let y = 0; y < CELL.height; y++) {
      this.framebuffer.draw(column * CELL.width, row * CELL.height + y, glyphRow(character, y, ink, paper));
    }
    const line = (lines[row] ?? '').padEnd(column);
    lines[row] = line.slice(0, column) + character + line.slice(column + 1);
    this.#advanceTo(column + 1);
  }

  #advanceTo(column: number): void {
    if (column < this.#columns) this.moveTo(column, this.#state.cursor.row);
    else this.#newLine();
  }

  #newLine(): void {
    const { cursor, lines } = this.#state;
    this.moveTo(0, cursor.row + 1);
    if (cursor.row + 1 < this.#rows) return;
    lines.shift();
    this.framebuffer.pan(CELL.height);
    this.framebuffer.fill(0, cursor.row * CELL.height, 2 * CELL.height, this.#colours.paper);
  }
}
