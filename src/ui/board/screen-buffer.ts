import { StringDecoder } from 'node:string_decoder';
import { type ByteString, toBytes } from '../../../lib/bytes.ts';
import { showControls } from '../../expo/plain-text.ts';
import type { Style } from '../style.ts';

const SCROLLBACK_LINES = 5000;
const MAX_LINE_LENGTH = 1200;
/** How far down a control sequence can put the cursor. */
const MAX_ROWS = 128;
const TAB_STOP = 8;
const BELL = '\x07';
const PLAIN: Style = {};

/** A control sequence, the start of one at the very end, or else one character. */
const TOKEN = /\x1b\[([\d;?]{0,32})([@-~])|(\x1b(?:\[[\d;?]{0,32})?)$|./gsu;

const FLAGS: Readonly<Record<number, Style>> = {
  1: { bold: true },
  4: { underline: true },
  7: { inverse: true },
  22: { bold: false },
  24: { underline: false },
  27: { inverse: false },
  39: { fg: undefined },
  49: { bg: undefined },
};

/** A code point and a style for each column. */
export interface BufferLine {
  readonly characters: string[];
  readonly styles: Style[];
}

/**
 * What the console has printed, as a terminal would keep it: it follows cursor movement, erasing and colours. Lines
 * are kept whole, for whoever shows them to wrap. Other control characters become text.
 */
export class ScreenBuffer {
  readonly lines: BufferLine[] = [{ characters: [], styles: [] }];
  /** The line that was at the top when the screen was last cleared. */
  top = 0;
  row = 0;
  column = 0;
  cursorShown = true;
  readonly #decoder = new StringDecoder();
  #unfinished = '';
  #style = PLAIN;
  #mark = 0;

  write(bytes: ByteString): void {
    const text = this.#unfinished + this.#decoder.write(toBytes(bytes));
    this.#unfinished = '';
    for (const [token, parameters = '', final, unfinished] of text.matchAll(TOKEN)) {
      if (unfinished) this.#unfinished = unfinished;
      else if (parameters === '?25') this.cursorShown = final === 'h';
      else if (final) this.#control(final, parameters.split(';').map(Number));
      else this.#character(token);
    }
  }

  mark(): void {
    this.#mark = this.row;
  }

  /** The text of the finished lines from the one that held the cursor at `mark`, less what has been cleared. */
  linesSinceMark(): string[] {
    return this.lines.slice(Math.max(this.#mark, this.top), this.row).map(({ characters }) => characters.join(''));
  }

  #character(character: string): void {
    if (character >= ' ' && character <= '~') this.#put(character);
    else if (character === '\n') this.#moveTo(this.row + 1, 0);
    else if (character === '\r') this.column = 0;
    else if (character === '\b') this.#moveTo(this.row, this.column - 1);
    else if (character === '\t') this.#moveTo(this.row, this.column + TAB_STOP - (this.column % TAB_STOP));
    else if (character !== BELL) this.#putSpeltOut(character);
  }

  #putSpeltOut(character: string): void {
    for (const shown of showControls(character)) this.#put(shown);
  }

  #put(character: string): void {
    if (this.column >= MAX_LINE_LENGTH) this.#moveTo(this.row + 1, 0);
    const { characters, styles } = this.#line;
    while (characters.length < this.column) {
      characters.push(' ');
      styles.push(PLAIN);
    }
    characters[this.column] = character;
    styles[this.column] = this.#style;
    this.column++;
  }

  get #line(): BufferLine {
    return this.lines[this.row] ?? { characters: [], styles: [] };
  }

  #moveTo(row: number, column: number): void {
    this.row = Math.max(row, this.top);
    this.column = Math.max(0, Math.min(column, MAX_LINE_LENGTH));
    while (this.lines.length <= this.row) this.lines.push({ characters: [], styles: [] });
    // In batches, since each one moves every line.
    if (this.lines.length < SCROLLBACK_LINES * 1.1) return;
    const dropped = this.lines.splice(0, this.lines.length - SCROLLBACK_LINES).length;
    this.row -= dropped;
    this.top = Math.max(0, this.top - dropped);
    this.#mark -= dropped;
  }

  #control(final: string, numbers: number[]): void {
    const [first = 0, second = 0] = numbers.map((number) => number || 0);
    const count = first || 1;
    const rows = Math.min(count, MAX_ROWS);
    const { row, column } = this;
    const origin = Math.max(this.top, this.lines.length - MAX_ROWS);
    if (final === 'H' || final === 'f') this.#moveTo(origin + rows - 1, second - 1);
    else if (final === 'A') this.#moveTo(row - rows, column);
    else if (final === 'B') this.#moveTo(row + rows, column);
    else if (final === 'C') this.#moveTo(row, column + count);
    else if (final === 'D') this.#moveTo(row, column - count);
    else if (final === 'E') this.#moveTo(row + rows, 0);
    else if (final === 'G') this.#moveTo(row, count - 1);
    else if (final === 'J' && first === 2) this.#clear();
    else if (final === 'J' || final === 'K') this.#erase(first, final === 'J');
    else if (final === 'm') this.#style = restyle(this.#style, numbers);
  }

  /** What was on the screen stays in the scrollback. */
  #clear(): void {
    const used = this.lines.findLastIndex(({ characters }) => characters.length > 0) + 1;
    this.lines.length = used;
    this.top = used;
    this.#moveTo(used, 0);
  }

  /** 0 is from the cursor on, 1 up to the cursor, 2 the whole line. */
  #erase(part: number, below: boolean): void {
    const { characters, styles } = this.#line;
    if (part === 1) {
      characters.fill(' ', 0, this.column + 1);
      styles.fill(PLAIN, 0, this.column + 1);
    } else {
      const from = part === 0 ? this.column : 0;
      characters.splice(from);
      styles.splice(from);
    }
    if (below && part === 0) this.lines.length = this.row + 1;
  }
}

/** Applies the codes of an SGR sequence (ECMA-48, with xterm's colours). */
function restyle(old: Style, codes: number[]): Style {
  let style = old;
  for (let code = codes.shift(); code !== undefined; code = codes.shift()) {
    const ground = [4, 10].includes(Math.floor(code / 10)) ? 'bg' : 'fg';
    if (code === 0) style = PLAIN;
    else if (FLAGS[code]) style = { ...style, ...FLAGS[code] };
    else if (code === 38 || code === 48) {
      // `5;n` is one of 256 colours. The other form, `2;r;g;b`, is passed over.
      const [kind, index = 0] = codes.splice(0, codes[0] === 5 ? 2 : 4);
      if (kind === 5) style = { ...style, [ground]: index & 0xff };
    } else if (/^([349]|10)[0-7]$/.test(String(code))) {
      // 30 to 37 and 40 to 47 are the basic colours, and 90 to 97 and 100 to 107 their bright forms.
      style = { ...style, [ground]: (code % 10) + (code >= 90 ? 8 : 0) };
    }
  }
  return style;
}
