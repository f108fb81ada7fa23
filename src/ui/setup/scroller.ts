import type { Editor } from '../../expo/editor.ts';
import type { Canvas } from '../canvas.ts';
import type { Palette } from './palette.ts';

/** What it takes to paint one of the menu's lists. */
export interface ListView {
  readonly editor: Editor;
  readonly palette: Palette;
  readonly scroller: Scroller;
}

/** Which part of a list shows. It moves only as far as it must to keep the highlight in view. */
export class Scroller {
  #first = 0;
  #shown = 0;
  #count = 0;

  /** The entries that show, with their indexes. */
  visible<T>(entries: readonly T[], highlighted: number, room: number): [index: number, entry: T][] {
    this.#count = entries.length;
    this.#shown = Math.max(room, 1);
    const first = Math.max(Math.min(this.#first, highlighted), highlighted - this.#shown + 1);
    this.#first = Math.max(0, Math.min(first, this.#count - this.#shown));
    return entries.slice(this.#first, this.#first + this.#shown).map((entry, row) => [this.#first + row, entry]);
  }

  /** A scroll bar in one column, unless everything shows. */
  paintBar(column: Canvas): void {
    const hidden = this.#count - this.#shown;
    if (hidden <= 0) return;
    const track = column.inset(0, 1);
    const height = Math.ceil((track.height * this.#shown) / this.#count);
    track.part({ y: Math.round(((track.height - height) * this.#first) / hidden), height }).fill('█');
    if (this.#first > 0) column.text(0, 0, '▲');
    if (this.#first < hidden) column.text(0, column.height - 1, '▼');
  }
}
