// The full-screen pictures: the setup menu (setup/setup-screen.ts) and the view of `--ui` (board/board-screen.ts).
// Each paints all of itself, every time, on a `Canvas` of cells (canvas.ts). Start there. This file sends a finished
// frame to the terminal through blessed, and is the only one that knows that library. It needs a VT100 at least;
// capabilities.ts says what more a terminal can do.
import { createRequire } from 'node:module';
import { PassThrough, Writable } from 'node:stream';
import blessed from 'blessed';
import { type Canvas, type Cell, Frame } from './canvas.ts';
import { type Capabilities, capabilitiesOf, type Variables } from './capabilities.ts';
import type { Color, Style } from './style.ts';
import { NARROW } from './text.ts';

/** The terminal's output, as `process.stdout` offers it. */
export interface TerminalOutput {
  readonly columns?: number;
  readonly rows?: number;
  write(text: string): unknown;
  on(event: 'resize', listener: () => void): unknown;
  off(event: 'resize', listener: () => void): unknown;
}

/** What is used of blessed, whose published types leave much of it out. */
const library = blessed as unknown as {
  program(options: object): unknown;
  screen(options: object): BlessedScreen;
  readonly colors: { reduce(color: number, total: number): number };
};

interface BlessedScreen {
  readonly tput: { brokenACS: boolean; cup(row: number, column: number): string };
  readonly program: Record<'showCursor' | 'hideCursor' | 'flush', () => void> & {
    cup(row: number, column: number): void;
    setMode(mode: string): void;
    resetMode(mode: string): void;
  };
  fillRegion(attributes: number, text: string, left: number, right: number, top: number, bottom: number): void;
  render(): void;
  destroy(): void;
}

/** Report clicks and the wheel, and do it in the form that has no limit on columns. */
const MOUSE_MODES = ['?1000', '?1006'];
// blessed packs a cell's attributes into one number: the flags, then nine bits for each colour.
const COLOR_BITS = 9;
const DEFAULT_COLOR = 0x1ff;
const FLAG = { bold: 1, underline: 2, inverse: 8 };

/** For a terminal without symbols. blessed finds the lines of a box in its other character set. */
const STAND_INS: ReadonlyMap<string, string> = new Map(
  '►> ◄< ▲^ ▼v ●* …~ ×x █# ▁1 ▂2 ▃3 ▄4 ▅5 ▆6 ▇7'.split(' ').map(([symbol = '', plain = '']) => [symbol, plain]),
);

/**
 * blessed misreads the 32-bit descriptions of current systems, and prints an error for their `Setulc`. Those that it
 * comes with have neither, and every terminal with colours understands the few sequences that are used of them.
 */
function descriptionFor({ terminfo }: Capabilities): string {
  return terminfo === 'vt100' ? terminfo : createRequire(import.meta.url).resolve(`blessed/usr/${terminfo}`);
}

/**
 * The whole screen, until `close` gives it back. blessed switches the terminal's modes and sends what has changed.
 * It is handed finished cells and never text, so that it finds no markup. It gets no keys either: the board reads them.
 */
export class Terminal {
  readonly #can: Capabilities;
  readonly #sink: Writable & { columns: number; rows: number };
  readonly #screen: BlessedScreen;
  #frame = new Frame(0, 0);
  #closed = false;

  /** `paint` draws everything, for each `draw` and after a change of size. */
  constructor(
    private readonly output: TerminalOutput,
    env: Variables,
    private readonly paint: (canvas: Canvas) => void,
  ) {
    this.#can = capabilitiesOf(env);
    const write = (text: string, _: string, done: () => void): void => {
      output.write(text);
      done();
    };
    this.#sink = Object.assign(new Writable({ decodeStrings: false, write }), this.#size);
    const options = {
      input: new PassThrough(),
      output: this.#sink,
      terminal: descriptionFor(this.#can),
      extended: false,
      forceUnicode: true,
    };
    this.#screen = library.screen({ program: library.program(options) });
    this.#screen.tput.brokenACS ||= this.#can.symbols;
    if (this.#can.mouse) {
      for (const mode of MOUSE_MODES) this.#screen.program.setMode(mode);
    }
    output.on('resize', this.#resize);
  }

  draw(): void {
    if (this.#closed) return;
    const frame = new Frame(this.#sink.columns, this.#sink.rows);
    this.paint(frame.canvas);
    this.#frame = frame;
    for (const [y, row] of frame.rows.entries()) {
      for (const [x, cell] of row.entries()) {
        this.#screen.fillRegion(this.#attributes(cell.style), this.#spell(cell, x, y), x, x + 1, y, y + 1);
      }
    }
    this.#screen.render();
    const { program } = this.#screen;
    // A VT100 cannot hide its cursor, so it waits in the corner.
    program.cup(frame.cursor?.y ?? frame.height - 1, frame.cursor?.x ?? frame.width - 1);
    if (frame.cursor) program.showCursor();
    else program.hideCursor();
    program.flush();
  }

  /** Does what a click on this cell of the latest picture means. */
  click(x: number, y: number): void {
    this.#frame.click(x, y);
  }

  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.output.off('resize', this.#resize);
    if (this.#can.mouse) {
      for (const mode of MOUSE_MODES) this.#screen.program.resetMode(mode);
    }
    this.#screen.destroy();
  }

  /** A serial line has no size. */
  get #size(): { columns: number; rows: number } {
    return { columns: this.output.columns || 80, rows: this.output.rows || 24 };
  }

  readonly #resize = (): void => {
    Object.assign(this.#sink, this.#size).emit('resize');
    this.draw();
  };

  /** Terminals differ on the width of some characters, so after each of those the cursor is put where it belongs. */
  #spell({ text }: Cell, x: number, y: number): string {
    const standIn = STAND_INS.get(text);
    if (standIn) return this.#can.symbols ? text : standIn;
    if (text.length === 1 && NARROW.test(text)) return text;
    return text + this.#screen.tput.cup(y, x + 1);
  }

  #attributes({ fg, bg, bold, underline, inverse }: Style): number {
    const flags = (bold ? FLAG.bold : 0) | (underline ? FLAG.underline : 0) | (inverse ? FLAG.inverse : 0);
    return (flags << (2 * COLOR_BITS)) | (this.#color(fg) << COLOR_BITS) | this.#color(bg);
  }

  #color(color: Color | undefined): number {
    const { colors } = this.#can;
    if (color === undefined || colors === 0) return DEFAULT_COLOR;
    if (typeof color === 'number') return colors === 256 ? color : library.colors.reduce(color, colors);
    const [rich, basic = DEFAULT_COLOR] = color;
    return colors === 256 ? rich : basic;
  }
}
