import { type ByteString, toByteString, toBytes } from '../../lib/bytes.ts';
import { CTRL_C, InputQueue } from '../console/input-queue.ts';
import { exit } from './exit.ts';
import { createBreather, type HostPort } from './host-port.ts';
import { isTerminal, STDIN, STDOUT, writeAll } from './standard-streams.ts';

export const TERMINAL_MODES = ['raw-with-sigs', 'raw', 'cooked'] as const;
export type TerminalMode = (typeof TERMINAL_MODES)[number];

const FLUSH_BYTES = 0x4000;

/** The console on standard input and output. */
export class StdioPort implements HostPort {
  readonly input = new InputQueue(() => this.#listen());
  readonly interactive = isTerminal(STDIN);
  readonly echoes: boolean;
  readonly breathe = createBreather();
  /** A serial line ends its lines in CR LF, and lab tools on a pseudo-terminal match that. */
  readonly #sendsCr = isTerminal(STDOUT);
  #pending: ByteString = '';
  #listening = false;
  #binary = false;

  constructor(private readonly mode: TerminalMode) {
    this.echoes = this.interactive && mode === 'cooked';
    // A pipe is left unread until the board asks, so that `-c` in a shell loop does not eat the loop's input.
    if (this.interactive && mode === 'raw') this.#listen();
  }

  write(text: ByteString): void {
    if (this.#pending === '') setImmediate(() => this.flush());
    this.#pending += this.#sendsCr && !this.#binary ? text.replaceAll('\n', '\r\n') : text;
    if (this.#pending.length >= FLUSH_BYTES) this.flush();
  }

  flush(): void {
    const text = this.#pending;
    this.#pending = '';
    try {
      writeAll(STDOUT, toBytes(text));
    } catch (thrown) {
      // No command can handle this.
      exit(thrown);
    }
  }

  setBinary(binary: boolean): void {
    this.#binary = binary;
    this.#listen();
    if (this.interactive && this.mode === 'cooked') process.stdin.setRawMode(binary);
  }

  close(): void {
    if (this.#listening && this.interactive) process.stdin.setRawMode(false);
    this.flush();
  }

  #listen(): void {
    if (this.#listening) return;
    this.#listening = true;
    const { stdin } = process;
    if (this.interactive && this.mode !== 'cooked') stdin.setRawMode(true);
    stdin.on('data', (bytes: Buffer) => {
      // Node's raw mode also turns signals off, so this mode raises the signal itself.
      const signals = this.interactive && this.mode === 'raw-with-sigs' && !this.#binary;
      if (signals && bytes.includes(CTRL_C)) process.emit('SIGINT', 'SIGINT');
      else this.input.push(toByteString(bytes));
    });
    for (const event of ['end', 'error']) {
      stdin.on(event, () => {
        this.input.open = false;
      });
    }
  }
}
