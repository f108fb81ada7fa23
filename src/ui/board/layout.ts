import type { Rect } from '../canvas.ts';
import type { Room } from './panel.ts';

/** U-Boot's messages are written for this width. */
const CONSOLE_COLUMNS = 80;
const MIN_CONSOLE_ROWS = 9;
const MIN_PANEL_COLUMNS = 39;
const MAX_PANEL_COLUMNS = 79;
/** With the title. */
const MIN_PANEL_ROWS = 6;

/** Where the console goes, and the columns that hold the panels. Each column has a line to its left, unless at 0. */
export interface Layout {
  readonly console: Rect;
  readonly columns: readonly Rect[];
}

/** The panels stand beside the console if that leaves it its width, and else below it. */
export function layOut({ width, height }: Room, panels: number): Layout {
  const spare = width - CONSOLE_COLUMNS;
  const wanted = spare > MAX_PANEL_COLUMNS ? 2 : 1;
  const beside = Math.min(wanted, Math.floor(spare / (MIN_PANEL_COLUMNS + 1)), panels);
  if (beside > 0) {
    const least = beside * (MIN_PANEL_COLUMNS + 1);
    const x = width - Math.min(Math.max(least, Math.floor(spare * 0.9)), beside * (MAX_PANEL_COLUMNS + 1));
    const side = { x: x + 1, y: 0, width: width - x - 1, height };
    return { console: { x: 0, y: 0, width: x, height }, columns: split(side, beside) };
  }
  const across = Math.min(2, Math.floor((width + 1) / (MIN_PANEL_COLUMNS + 1)));
  const down = Math.min(Math.ceil(panels / across), Math.floor((height - MIN_CONSOLE_ROWS) / MIN_PANEL_ROWS));
  if (across === 0 || down <= 0) return { console: { x: 0, y: 0, width, height }, columns: [] };
  const y = height - Math.max(down * MIN_PANEL_ROWS, height >> 1);
  return { console: { x: 0, y: 0, width, height: y }, columns: split({ x: 0, y, width, height: height - y }, across) };
}

function split(area: Rect, count: number): Rect[] {
  const edge = (index: number): number => area.x + Math.round((index * (area.width + 1)) / count);
  return Array.from({ length: count }, (_, index) => ({
    ...area,
    x: edge(index),
    width: edge(index + 1) - edge(index) - 1,
  }));
}

/** How many panels a column holds. */
export function capacityOf({ height }: Rect): number {
  return Math.max(1, Math.floor(height / (MIN_PANEL_ROWS - 1)));
}

/** How many rows a panel can use, and its weight against the others. */
export interface Claim {
  readonly rows: number;
  readonly weight: number;
}

/** Each claim gets a few rows, and then more by its weight until it has all that it can use. The last gets the rest. */
export function shareRows(total: number, claims: readonly Claim[]): number[] {
  const shares = claims.map((claim) => ({ ...claim, given: 0 }));
  const turnOf = ({ weight, given }: Claim & { given: number }): number =>
    given < MIN_PANEL_ROWS ? given - total : given / weight;
  for (let left = total; left > 0; left--) {
    const wanting = shares.filter(({ rows, given }) => given < rows).sort((a, b) => turnOf(a) - turnOf(b));
    const next = wanting[0] ?? shares.at(-1);
    if (next) next.given++;
  }
  return shares.map(({ given }) => given);
}
