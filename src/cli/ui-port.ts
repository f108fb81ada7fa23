import { type ByteString, toByteString } from '../../lib/bytes.ts';
import type { Assembly } from '../board/assembly.ts';
import { InputQueue } from '../console/input-queue.ts';
import { SCRIPT_STARTED, TYPED } from '../shell/events.ts';
import { BoardScreen } from '../ui/board/board-screen.ts';
import { ConsolePanel } from '../ui/board/console-panel.ts';
import { EXIT, exit } from './exit.ts';
import type { Attachment } from './flag-group.ts';
import { createBreather, type HostPort } from './host-port.ts';
import { StdioPort, type TerminalMode } from './stdio-port.ts';

const MAX_FAREWELL_LINES = 200;

/** The console of `--ui`: a panel of the screen. */
export class UiPort implements HostPort {
  readonly input = new InputQueue();
  readonly interactive = true;
  readonly echoes = false;
  readonly breathe = createBreather();
  readonly #stdio: StdioPort;
  readonly #console = new ConsolePanel();
  readonly #restoreStderr: () => void;
  #screen: BoardScreen | undefined;

  constructor(mode: TerminalMode) {
    this.#stdio = new StdioPort(mode);
    this.#restoreStderr = process.stderr.isTTY ? divertStderr((text) => this.write(text)) : () => {};
  }

  /** Takes over the terminal, until the port is closed. */
  show(board: Assembly, lcd: boolean): Attachment {
    const { buffer } = this.#console;
    const quit = (): never => {
      buffer.mark();
      exit(EXIT.success);
    };
    const screen = new BoardScreen({
      output: process.stdout,
      env: process.env,
      board,
      console: this.#console,
      lcd,
      quit,
    });
    this.#screen = screen;
    board.firmware.events.on(SCRIPT_STARTED, ({ origin }) => {
      if (origin === TYPED) buffer.mark();
    });
    const keyboard = this.#stdio.input;
    const deliver = (): void => {
      let typed = '';
      for (let byte = keyboard.take(); byte !== undefined; byte = keyboard.take()) typed += String.fromCharCode(byte);
      screen.type(typed);
      if (!keyboard.open) this.input.open = false;
    };
    keyboard.watch(deliver);
    deliver();
    return {};
  }

  write(text: ByteString): void {
    this.#console.buffer.write(text);
    this.#screen?.refresh();
  }

  flush(): void {}

  /** The screen goes, so what the last command printed, which tells how the run ended, is printed again. */
  close(): void {
    this.#restoreStderr();
    this.#screen?.close();
    const lines = this.#console.buffer.linesSinceMark().slice(-MAX_FAREWELL_LINES);
    process.stdout.write(lines.map((line) => `${line}\n`).join(''));
    this.#stdio.close();
  }
}

/** Notices, traces and warnings would land on top of the screen. Returns the function that lets them through again. */
function divertStderr(take: (text: ByteString) => void): () => void {
  const { stderr } = process;
  const { write } = stderr;
  stderr.write = (chunk: string | Uint8Array, encoding?: unknown): boolean => {
    const bytes = typeof chunk === 'string' ? Buffer.from(chunk, encoding === 'latin1' ? encoding : 'utf8') : chunk;
    take(toByteString(bytes));
    return true;
  };
  return () => {
    stderr.write = write;
  };
}
