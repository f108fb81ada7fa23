import type { Line, Span } from '../style.ts';
import { advanceOf } from '../text.ts';
import type { Panel, Room } from './panel.ts';
import { type BufferLine, ScreenBuffer } from './screen-buffer.ts';

export class ConsolePanel implements Panel {
  readonly title = 'Console';
  readonly isLog = true;
  readonly buffer = new ScreenBuffer();

  /** The rows that a command needs which has hidden the cursor to draw a screen of its own, as `bootmenu` does. */
  get rowsTaken(): number {
    const { cursorShown, lines, top } = this.buffer;
    return cursorShown ? 0 : lines.findLastIndex(({ characters }) => characters.length > 0) + 1 - top;
  }

  lines({ width, height }: Room): Line[] {
    const { lines, top, row, column, cursorShown } = this.buffer;
    const end = this.rowsTaken ? top + this.rowsTaken : lines.length;
    const start = Number.isFinite(height) ? Math.max(top, end - height) : 0;
    return lines
      .slice(start, end)
      .flatMap((line, index) => wrapLine(line, width, cursorShown && start + index === row ? column : -1));
  }
}

/** Rows of at most `width` columns, with a span for each run of one style. */
function wrapLine({ characters, styles }: BufferLine, width: number, cursor: number): Line[] {
  let spans: Span[] = [];
  const rows = [spans];
  let used = 0;
  for (let index = 0; index < characters.length || index <= cursor; index++) {
    const text = characters[index] ?? ' ';
    const style = styles[index];
    const advance = advanceOf(text);
    if (used > 0 && used + advance > width) {
      spans = [];
      used = 0;
      rows.push(spans);
    }
    used += advance;
    const last = spans.at(-1);
    if (last && last.style === style && index !== cursor) spans[spans.length - 1] = { ...last, text: last.text + text };
    else spans.push({ text, style, cursor: index === cursor });
  }
  return rows;
}
