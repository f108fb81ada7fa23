import type { Device } from '../../drivers/model/driver.ts';
import { Framebuffer } from '../../drivers/video/framebuffer.ts';
import { type ByteString, decodeUtf8 } from '../../lib/bytes.ts';
import { alignUp } from '../../lib/numbers.ts';
import { defineSlot } from '../../lib/slots.ts';
import { CELL, glyphRow } from './font.ts';

const TAB_STOP = 8;
const [BLACK, GREY] = [0, 7];
const PLAIN = { ink: GREY, paper: BLACK, bold: false, inverse: false };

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

/** The eight ANSI colours. */
function rgbOf(colour: number, bright: boolean): number {
  return [0xff0000, 0x00ff00, 0x0000ff].reduce(
    (rgb, channel, bit) => rgb | (colour & (1 << bit) ? channel & (bright ? 0xffffff : 0xc0c0c0) : 0),
    0,
  );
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
    for (const [token] of text.slice(0, text.length - this.#state.pending.length).matchAll(TOKEN)) this.#take(token);
  }

  #take(token: ByteString): void {
    const state = this.#state;
    const { column, row } = state.cursor;
    if (token === '\n') this.#newLine();
    else if (token === '\r') this.moveTo(0, row);
    else if (token === '\b')
      this.moveTo(column > 0 || row === 0 ? column - 1 : this.#columns, column > 0 ? row : row - 1);
    else if (token === '\t') this.#advanceTo(alignUp(column + 1, TAB_STOP));
    else if (token === '\x1b7') state.saved = state.cursor;
    else if (token === '\x1b8') state.cursor = state.saved;
    else if (token.startsWith('\x1b['))
      this.#control(
        token.slice(-1),
        token
          .slice(2, -1)
          .split(';')
          .map((digits) => Number(digits) || 0),
      );
    else if (token >= ' ') this.#put(decodeUtf8(token).replace(/^(..+|p{Cc})$/s, '?'));
  }

  #control(letter: string, numbers: readonly number[]): void {
    const { cursor, lines } = this.#state;
    const [first = 0, second = 0] = numbers;
    const steps = (forward: string, back: string): number =>
      (letter === forward ? 1 : letter === back ? -1 : 0) * (first || 1);
    if (letter === 'H' || letter === 'f') {
      this.moveTo(second - 1, first - 1);
    } else if (letter === 'J' && first === 2) {
      this.framebuffer.fill(0, 0, this.framebuffer.height, this.#colours.paper);
      Object.assign(this.#state, { lines: [], hasPicture: false, cursor: { column: 0, row: 0 } });
    } else if (letter === 'K' && first !== 1) {
      const from = first === 2 ? 0 : cursor.column;
      this.framebuffer.fill(from * CELL.width, cursor.row * CELL.height, CELL.height, this.#colours.paper);
      lines[cursor.row] = lines[cursor.row]?.slice(0, from) ?? '';
    } else if (letter === 'm') {
      for (const number of numbers) this.#restyle(number);
    } else {
      this.moveTo(cursor.column + steps('C', 'D'), cursor.row + steps('B', 'A'));
    }
  }

  #restyle(number: number): void {
    const style = number === 0 ? { ...PLAIN } : { ...this.#state.style };
    if (number === 1) style.bold = true;
    if (number === 7) style.inverse = true;
    if (number >= 30 && number <= 37) style.ink = number - 30;
    if (number >= 40 && number <= 47) style.paper = number - 40;
    this.#state.style = style;
  }

  get #colours(): { ink: number; paper: number } {
    const { ink, paper, bold, inverse } = this.#state.style;
    const [front, back] = [rgbOf(ink, bold), rgbOf(paper, false)];
    return inverse ? { ink: back, paper: front } : { ink: front, paper: back };
  }

  #put(character: string): void {
    const { cursor, lines } = this.#state;
    const { column, row } = cursor;
    const { ink, paper } = this.#colours;
    for (let y = 0; y < CELL.height; y++)
      this.framebuffer.draw(column * CELL.width, row * CELL.height + y, glyphRow(character, y, ink, paper));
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
