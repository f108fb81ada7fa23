import { BoardError } from '../../lib/errors.ts';
import { defineSlot } from '../../lib/slots.ts';
import type { Device } from '../model/driver.ts';
import { chordOf } from './key-codes.ts';

export const KEYBOARD_COMPATIBLE = 'google,cros-ec-keyb';

const MAX_ROWS = 8;
const MAX_COLUMNS = 32;
const DEFAULT_COLUMNS = 16;

/** The scans that the host has not fetched. Fingers are outside the board, so these wait through a reset. */
const SCANS = defineSlot((): Uint8Array[] => []);

/** The switches of a keyboard. A scan is a byte for each column, with a bit for each row. */
export class KeyMatrix {
  readonly rows: number;
  readonly columns: number;
  /** The key code of each switch, by `column * 8 + row`. Without a keymap that number is the code. */
  readonly #codes: readonly (number | undefined)[];

  private constructor(private readonly keyboard: Device) {
    const { node } = keyboard;
    this.rows = Math.min(node.u32('keypad,num-rows') ?? MAX_ROWS, MAX_ROWS);
    this.columns = Math.min(node.u32('keypad,num-columns') ?? DEFAULT_COLUMNS, MAX_COLUMNS);
    const keymap = node.cells('linux,keymap');
    this.#codes = Array.from({ length: this.columns * MAX_ROWS }, (_, at) => {
      // An entry of the keymap is a byte for the row, a byte for the column, and 16 bits of key code.
      const position = ((at % MAX_ROWS) << 8) | Math.floor(at / MAX_ROWS);
      const entry = keymap.find((cell) => cell >>> 16 === position);
      return node.has('linux,keymap') ? entry && entry & 0xffff : at;
    });
  }

  /** Of an EC, if it has a keyboard. */
  static of({ children }: Device): KeyMatrix | undefined {
    const keyboard = children.find(({ node }) => node.isCompatible(KEYBOARD_COMPATIBLE));
    return keyboard && new KeyMatrix(keyboard);
  }

  codesIn(scan: Uint8Array): number[] {
    return this.#codes.flatMap((code, at) => (code && (scan[at >> 3] ?? 0) & (1 << (at & 7)) ? [code] : []));
  }

  nextScan(): Uint8Array | undefined {
    return this.keyboard.hardware.outside.get(SCANS).shift();
  }

  /** Presses and releases the keys that type `text`; none of them, if one is missing. */
  type(text: string): void {
    const scans = (text.match(/\x1b\[[A-D]|./gsu) ?? []).flatMap((key) => {
      const switches = chordOf(key)?.map((code) => this.#codes.indexOf(code));
      if (!switches || switches.includes(-1)) {
        throw new BoardError(`the keyboard has no key for ${JSON.stringify(key)}`);
      }
      const scan = new Uint8Array(this.columns);
      for (const at of switches) scan[at >> 3] = (scan[at >> 3] ?? 0) | (1 << (at & 7));
      return [scan, new Uint8Array(this.columns)];
    });
    const waiting = this.keyboard.hardware.outside.get(SCANS);
    for (const scan of scans) waiting.push(scan);
  }
}
