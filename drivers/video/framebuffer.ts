// An LCD and its controller, under the binding of U-Boot's sandbox (`xres`, `yres`, `log2-depth`). It holds pixels and
// nothing else: src/console/vidconsole.ts draws the text. Whatever the panel's depth, memory has 32 bits a pixel, and
// the bits that the panel could not show are dropped as they are drawn.
import { BoardError } from '../../lib/errors.ts';
import { alignUp, MiB } from '../../lib/numbers.ts';
import { encodePng } from '../../lib/png.ts';
import { defineSlot } from '../../lib/slots.ts';
import { type Device, type Driver, defineClass } from '../model/driver.ts';
import { Ram } from '../ram.ts';

export const LCD_COMPATIBLE = 'sandbox,lcd-sdl';
export const VIDEO = defineClass<Framebuffer>('video');

const MIN_SIDE = 16;
const MAX_SIDE = 4096;
const DEFAULT_PANEL = { width: 1366, height: 768, log2Depth: 4 };
const PIXEL_SIZE = 4;
/** The bits of 0xRRGGBB that a panel shows, by `log2-depth`. */
const SHOWN_BITS: Readonly<Record<number, number>> = { 3: 0xe0e0c0, 4: 0xf8fcf8, 5: 0xffffff };

/** The controller's memory, which costs nothing until it is drawn on, and the row of it that the panel starts with. */
const CONTROLLER = defineSlot(() => ({
  memory: new Ram([{ address: 0, size: alignUp(MAX_SIDE * MAX_SIDE * PIXEL_SIZE, MiB) }]),
  topRow: 0,
}));

/** An LCD's pixels, as 0xRRGGBB. What is drawn outside it is dropped. Making one probes nothing. */
export class Framebuffer {
  readonly width: number;
  readonly height: number;
  readonly #shownBits: number;
  readonly #controller: ReturnType<typeof CONTROLLER.create>;

  constructor({ node, slots }: Device) {
    this.width = node.u32('xres') ?? DEFAULT_PANEL.width;
    this.height = node.u32('yres') ?? DEFAULT_PANEL.height;
    this.#shownBits = SHOWN_BITS[node.u32('log2-depth') ?? DEFAULT_PANEL.log2Depth] ?? 0;
    const sidesFit = [this.width, this.height].every((side) => side >= MIN_SIDE && side <= MAX_SIDE);
    if (!sidesFit || !this.#shownBits) {
      throw new BoardError(
        `${node.path}: xres and yres must be from ${MIN_SIDE} to ${MAX_SIDE}, and log2-depth 3, 4 or 5`,
      );
    }
    this.#controller = slots.get(CONTROLLER);
  }

  row(y: number): Uint32Array {
    const bytes = new Uint8Array(this.#controller.memory.view(this.#addressOf(0, y), this.width * PIXEL_SIZE));
    return new Uint32Array(bytes.buffer);
  }

  draw(x: number, y: number, pixels: Uint32Array): void {
    if (y < 0 || y >= this.height || x >= this.width) return;
    const shown = pixels.subarray(Math.max(0, -x), this.width - x).map((pixel) => pixel & this.#shownBits);
    this.#controller.memory.write(this.#addressOf(Math.max(0, x), y), new Uint8Array(shown.buffer));
  }

  /** From a column to the right edge. */
  fill(x: number, y: number, rows: number, colour: number): void {
    const pattern = new Uint8Array(Uint32Array.of(colour & this.#shownBits).buffer);
    for (let row = y; row < Math.min(y + rows, this.height) && x < this.width; row++) {
      this.#controller.memory.fill(this.#addressOf(x, row), (this.width - x) * PIXEL_SIZE, pattern);
    }
  }

  /** Moves the picture up. The rows that leave at the top come in at the bottom. */
  pan(rows: number): void {
    this.#controller.topRow = (this.#controller.topRow + rows) % this.height;
  }

  png(): Uint8Array {
    return encodePng(this.width, this.height, (y) => this.row(y));
  }

  #addressOf(x: number, y: number): number {
    return (((y + this.#controller.topRow) % this.height) * this.width + x) * PIXEL_SIZE;
  }
}

export const lcdDriver: Driver<Framebuffer> = {
  name: 'sandbox_lcd_sdl',
  class: VIDEO,
  compatible: [LCD_COMPATIBLE],
  probe: (device) => new Framebuffer(device),
};
