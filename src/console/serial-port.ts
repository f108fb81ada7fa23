import type { ByteString } from '../../lib/bytes.ts';
import type { InputQueue } from './input-queue.ts';

/** The far end of the console: a terminal, a pipe, a socket or a test. */
export interface SerialPort {
  readonly input: InputQueue;
  /** Whether a person or a lab tool types here, rather than a file. */
  readonly interactive: boolean;
  /** Whether the far end shows and edits a line by itself, as a cooked terminal does. */
  readonly echoes: boolean;
  /** Lines end in `\n`. */
  write(text: ByteString): void;
  /** On for a file transfer: every byte is then data, whatever the terminal would make of it. */
  setBinary?(binary: boolean): void;
  /** Called often during long work. Returns a promise when it is time to let the host deliver input and signals. */
  breathe(): Promise<void> | undefined;
}
