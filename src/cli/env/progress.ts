import { MiB } from '../../../lib/numbers.ts';
import { tell } from '../exit.ts';

/** Anything smaller is done before a person could read of it. */
const LARGE = 256 * MiB;
const LOG_STEP_PERCENT = 10;
const CLEAR_LINE = '\r\x1b[K';

/** Progress on standard error: one line that changes on a terminal, and a line for each tenth in a log. */
export class Progress {
  #shown = -1;

  constructor(
    private readonly label: string,
    private readonly total: number,
  ) {}

  show(done: number): void {
    const { isTTY } = process.stderr;
    const step = isTTY ? 1 : LOG_STEP_PERCENT;
    const percent = Math.floor((done * 100) / this.total / step) * step;
    if (this.total < LARGE || percent === this.#shown) return;
    this.#shown = percent;
    if (isTTY) process.stderr.write(`${CLEAR_LINE}${this.label}: ${percent}%`);
    else tell(`${this.label}: ${percent}%`);
  }

  clear(): void {
    if (this.#shown >= 0 && process.stderr.isTTY) process.stderr.write(CLEAR_LINE);
  }
}
