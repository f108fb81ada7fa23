import { type ByteString, encodeUtf8 } from '../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import type { Assembly } from '../../board/assembly.ts';
import { decodeKey, ESC } from '../../expo/keys.ts';
import { MENU_DISPLAY } from '../../expo/session.ts';
import type { Variables } from '../capabilities.ts';
import { SetupScreen } from '../setup/setup-screen.ts';
import { Terminal, type TerminalOutput } from '../terminal.ts';
import type { ConsolePanel } from './console-panel.ts';
import { Desk } from './desk.ts';
import { KeySplitter } from './key-splitter.ts';
import { PANELS } from './panels/index.ts';
import { lcdPanel } from './panels/lcd.ts';

const FRAME_MS = 25;
/** For the clock, and for a command that works without printing. */
const IDLE_FRAME_MS = 500;

export interface BoardScreenOptions {
  readonly output: TerminalOutput;
  readonly env: Variables;
  readonly board: Assembly;
  /** Holds what the board has printed. */
  readonly console: ConsolePanel;
  /** Whether the LCD is the first panel. */
  readonly lcd?: boolean;
  quit(): void;
}

/** `--ui`: keeps a terminal showing the board, and passes the board the keys that are meant for it. */
export class BoardScreen {
  readonly #board: Assembly;
  readonly #console: ConsolePanel;
  readonly #desk: Desk;
  readonly #terminal: Terminal;
  readonly #keys = new KeySplitter((sequence) => this.#press(sequence));
  readonly #ticker = setInterval(() => this.refresh(), IDLE_FRAME_MS).unref();
  #nextFrame: NodeJS.Timeout | undefined;

  constructor({ output, env, board, console, lcd, quit }: BoardScreenOptions) {
    this.#board = board;
    this.#console = console;
    const factories = lcd ? [lcdPanel, ...PANELS] : PANELS;
    const panels = factories.flatMap((create) => create(board) ?? []);
    const desk = new Desk(console, panels, quit);
    this.#desk = desk;
    this.#terminal = new Terminal(output, env, (canvas) => {
      desk.paint(canvas);
      this.#closeImages();
    });
    board.firmware.outside.set(MENU_DISPLAY, {
      open: async (editor, { tree }) => {
        desk.setup = new SetupScreen(editor, tree);
        return {
          draw: () => this.#terminal.draw(),
          click: (x, y) => this.#terminal.click(x, y),
          close: () => {
            desk.setup = undefined;
            this.refresh();
          },
        };
      },
    });
    this.refresh();
  }

  /** What the terminal sent. */
  type(bytes: ByteString): void {
    this.#keys.push(bytes);
  }

  /** Draws soon, once for all that changes until then. */
  refresh(): void {
    this.#nextFrame ??= setTimeout(() => {
      this.#nextFrame = undefined;
      this.#terminal.draw();
    }, FRAME_MS);
  }

  close(): void {
    clearInterval(this.#ticker);
    this.#terminal.close();
  }

  #press(sequence: ByteString): void {
    const key = decodeKey(sequence);
    const inMenu = this.#desk.setup !== undefined;
    // Such as the release of a mouse button, which a plain console would never be sent.
    const isReport = sequence.startsWith(`${ESC}[<`) || sequence.startsWith(`${ESC}[M`);
    if (key.name === 'click' && !inMenu) this.#terminal.click(key.x, key.y);
    else if (key.name === 'unknown' && isReport && !inMenu) return;
    else if (!this.#desk.press(key)) this.#board.firmware.console.port.input.push(sequence);
    this.refresh();
  }

  /** A panel may have opened an image file to look at it. */
  #closeImages(): void {
    const failure = attempt(() => this.#board.firmware.storage.sync());
    if (failure instanceof BoardError) this.#console.buffer.write(encodeUtf8(`${failure.message}\n`));
  }
}
