import type { ByteString } from '../../lib/bytes.ts';
import type { Console } from '../console/console.ts';
import { type Key, readKey } from './keys.ts';

const SHORTCUTS = '123456789abcdefghijklmnopqrstuvwxyz';
const FIRST_ROW = 4;

const at = (row: number, column: number): string => `\x1b[${row};${column}H`;
const clearRow = (row: number): string => `${at(row, 1)}\x1b[2K`;
const inverse = (text: string): string => `\x1b[7m${text}\x1b[0m`;
const CLEAR_SCREEN = `\x1b[2J${at(1, 1)}`;
const CLEAR_TO_END = '\x1b[0K';
const HIDE_CURSOR = '\x1b[?25l';
const SHOW_CURSOR = '\x1b[?25h';

/** The screen of `bootmenu`. Lab tools match it, so its text and escape sequences are U-Boot's to the byte. */
export class BootMenu {
  /** The entry after the last title. */
  readonly #exit: number;

  constructor(
    private readonly console: Console,
    private readonly titles: readonly ByteString[],
    private active: number,
  ) {
    this.#exit = titles.length;
  }

  /** The index of the entry that was chosen, which is past the titles for Exit. A negative delay waits for ever. */
  async choose(delay: number): Promise<number> {
    this.console.print(HIDE_CURSOR + CLEAR_SCREEN);
    try {
      this.#draw();
      if (delay > 0 && !(await this.#countDown(delay))) return this.active;
      for (;;) {
        const chosen = this.#press(await readKey(this.console));
        if (chosen !== undefined) return chosen;
      }
    } finally {
      this.console.print(SHOW_CURSOR + CLEAR_SCREEN);
    }
  }

  get #countdownRow(): number {
    return FIRST_ROW + this.#exit + 2;
  }

  #shortcut(index: number): string | undefined {
    return index === this.#exit ? '0' : SHORTCUTS[index];
  }

  #draw(): void {
    const row = this.#countdownRow;
    const entries = [...this.titles, 'Exit'].map((title, index) => {
      const shortcut = this.#shortcut(index);
      const line = `${shortcut ? `${shortcut}.` : '  '} ${title}`;
      return `${at(FIRST_ROW + index, 7)}${index === this.active ? inverse(line) : line}`;
    });
    const heading = `${clearRow(1)}${at(2, 3)}*** U-Boot Boot Menu ***${CLEAR_TO_END}${clearRow(3)}`;
    const help = `${at(row + 1, 3)}Press UP/DOWN to move, ENTER to select, ESC to quit${CLEAR_TO_END}`;
    this.console.print(`${heading}${clearRow(row)}${help}${clearRow(row + 2)}${entries.join('')}`);
  }

  /** True if a key stopped it. */
  async #countDown(seconds: number): Promise<boolean> {
    let stopped = false;
    for (let left = seconds; left > 0 && !stopped; left--) {
      this.console.print(`${at(this.#countdownRow, 3)}Hit any key to stop autoboot: ${left} `);
      stopped = await this.console.waitForInput(1e6);
      await this.console.breathe();
    }
    this.console.print(clearRow(this.#countdownRow));
    return stopped;
  }

  #press(key: Key): number | undefined {
    if (key.name === 'enter') return this.active;
    if (key.name === 'escape' || key.name === 'interrupt') return this.#exit;
    if (key.name === 'character') {
      const index = [...this.titles, 'Exit'].findIndex((_, index) => this.#shortcut(index) === key.text.toLowerCase());
      return index < 0 ? undefined : index;
    }
    if (key.name === 'up') this.#moveTo(this.active - 1);
    if (key.name === 'down') this.#moveTo(this.active + 1);
    return undefined;
  }

  #moveTo(index: number): void {
    if (index < 0 || index > this.#exit) return;
    this.active = index;
    this.#draw();
  }
}
