import type { Line, Style } from './style.ts';
import { glyphsOf, truncate, widthOf } from './text.ts';

export interface Rect {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** The second half of a wide character has no text. */
export interface Cell {
  readonly text: string;
  readonly style: Style;
}

const BLANK: Cell = { text: ' ', style: {} };

export function contains({ x, y, width, height }: Rect, column: number, row: number): boolean {
  return column >= x && column < x + width && row >= y && row < y + height;
}

function intersect(a: Rect, b: Rect): Rect {
  const x = Math.max(a.x, b.x);
  const y = Math.max(a.y, b.y);
  const width = Math.max(0, Math.min(a.x + a.width, b.x + b.width) - x);
  const height = Math.max(0, Math.min(a.y + a.height, b.y + b.height) - y);
  return { x, y, width, height };
}

/** One picture of the whole screen, and what a click on each part of it does. */
export class Frame {
  readonly rows: Cell[][];
  readonly targets: { readonly area: Rect; readonly click: () => void }[] = [];
  cursor: { readonly x: number; readonly y: number } | undefined;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.rows = Array.from({ length: height }, () => new Array<Cell>(width).fill(BLANK));
  }

  get canvas(): Canvas {
    const whole = { x: 0, y: 0, width: this.width, height: this.height };
    return new Canvas(this, whole, whole, {});
  }

  /** What was drawn last lies on top, and takes the click. */
  click(x: number, y: number): void {
    this.targets.findLast(({ area }) => contains(area, x, y))?.click();
  }

  /** Covering half of a wide character blanks the other half. */
  put(x: number, y: number, cell: Cell): void {
    const row = this.rows[y] ?? [];
    const before = row[x - 1];
    const after = row[x + 1];
    if (before && row[x]?.text === '' && cell.text !== '') row[x - 1] = { ...before, text: ' ' };
    if (after?.text === '') row[x + 1] = { ...after, text: ' ' };
    row[x] = cell;
  }
}

/** A rectangle of a frame, with coordinates and a style of its own. What falls outside it is not drawn. */
export class Canvas {
  readonly width: number;
  readonly height: number;

  constructor(
    private readonly frame: Frame,
    readonly area: Rect,
    private readonly clip: Rect,
    private readonly base: Style,
  ) {
    this.width = area.width;
    this.height = area.height;
  }

  /** A part of this canvas, by default all that lies right of and below its corner. A style also blanks it. */
  part({ x = 0, y = 0, width = this.width - x, height = this.height - y }: Partial<Rect>, style?: Style): Canvas {
    const area = { x: this.area.x + x, y: this.area.y + y, width: Math.max(width, 0), height: Math.max(height, 0) };
    const part = new Canvas(this.frame, area, intersect(area, this.clip), style ?? this.base);
    if (style) part.fill(' ');
    return part;
  }

  row(y: number, style?: Style): Canvas {
    return this.part({ y, height: 1 }, style);
  }

  inset(columns: number, rows: number): Canvas {
    return this.part({ x: columns, y: rows, width: this.width - 2 * columns, height: this.height - 2 * rows });
  }

  /** `character` is one cell wide. */
  fill(character: string, style?: Style): void {
    const cell = { text: character, style: { ...this.base, ...style } };
    const { x, y, width, height } = this.clip;
    for (let row = y; row < y + height; row++) {
      for (let column = x; column < x + width; column++) this.frame.put(column, row, cell);
    }
  }

  /** Returns the column after the text, which ends in an ellipsis if it is too long. */
  text(x: number, y: number, text: string, style?: Style): number {
    const merged = { ...this.base, ...style };
    const row = this.area.y + y;
    let column = this.area.x + x;
    for (const glyph of glyphsOf(truncate(text, this.width - x))) {
      if (contains(this.clip, column, row) && contains(this.clip, column + glyph.width - 1, row)) {
        this.frame.put(column, row, { text: glyph.text, style: merged });
        if (glyph.width === 2) this.frame.put(column + 1, row, { text: '', style: merged });
      }
      column += glyph.width;
    }
    return column - this.area.x;
  }

  centered(y: number, text: string, style?: Style): void {
    this.text(Math.max(0, (this.width - widthOf(text)) >> 1), y, text, style);
  }

  line(x: number, y: number, spans: Line): void {
    let start = x;
    for (const { text, style, click, cursor } of spans) {
      const at = { x: this.area.x + start, y: this.area.y + y };
      if (cursor && contains(this.clip, at.x, at.y)) this.frame.cursor = at;
      const end = this.text(start, y, text, style);
      if (click) this.part({ x: start, y, width: end - start, height: 1 }).onClick(click);
      start = end;
    }
  }

  /** Draws a line along the edge, and returns the inside. */
  border(style?: Style): Canvas {
    const between = '─'.repeat(Math.max(this.width - 2, 0));
    for (const x of [0, this.width - 1]) this.part({ x, width: 1 }).fill('│', style);
    this.text(0, 0, `┌${between}┐`, style);
    this.text(0, this.height - 1, `└${between}┘`, style);
    return this.inset(1, 1);
  }

  onClick(click: () => void): void {
    this.frame.targets.push({ area: this.clip, click });
  }
}
