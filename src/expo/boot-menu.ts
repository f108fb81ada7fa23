import type { ByteString } from '../../lib/bytes.ts';
import type { Console } from '../console/console.ts';
import { type Key, readKey } from './keys.ts';

const SHORTCUTS = '123456789abcdefghijklmnopqrstuvwxyz';
const FIRST_ROW = 4;

const at = (row: number, column: number): string => `\x1b[${row};${column}H`;
const clearRow = (row: number): string => `${at(row, 1)}\x1b[2K`;
const CLEAR_SCREEN = `\x1b[2J${at(1, 1)}`;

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
    this.console.print(`\x1b[?25l${CLEAR_SCREEN}`);
    try {
      this.#draw();
      if (delay > 0 && !(await this.#countDown(delay))) return this.active;
      for (;;) {
        const chosen = this.#press(await readKey(this.console));
        if (chosen !== undefined) return chosen;
      }
    } finally {
      this.console.print(`\x1b[?25h${CLEAR_SCREEN}`);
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
      return `${at(FIRST_ROW + index, 7)}${index === this.active ? `\x1b[7m${line}\x1b[0m` : line}`;
    });
    this.console.print(
      `${clearRow(1)}${at(2, 3)}*** U-Boot Boot Menu ***\x1b[0K${clearRow(3)}${clearRow(row)}` +
        `${at(row + 1, 3)}Press UP/DOWN to move, ENTER to select, ESC to quit\x1b[0K${clearRow(row + 2)}${entries.join('')}`,
    );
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
    const next = this.active + Number(key.name === 'down') - Number(key.name === 'up');
    if (next !== this.active && next >= 0 && next <= this.#exit) {
      this.active = next;
      this.#draw();
    }
    return undefined;
  }
}
