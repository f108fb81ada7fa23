import type { Key, KeyName, Pointer } from '../../expo/keys.ts';
import type { Hint } from '../../expo/plain-text.ts';
import { type Canvas, contains, type Rect } from '../canvas.ts';
import { paintKeyBar } from '../key-bar.ts';
import { LIGHT } from '../setup/palette.ts';
import type { SetupScreen } from '../setup/setup-screen.ts';
import type { ConsolePanel } from './console-panel.ts';
import { capacityOf, layOut, shareRows } from './layout.ts';
import { Pane } from './pane.ts';
import { type Panel, TONES } from './panel.ts';

/** With fewer, the setup menu covers the panels too. */
const MIN_SETUP_ROWS = 18;

/** The console and the panels on one screen: which of them show, which has the focus, and the keys that change that. */
export class Desk {
  /** An open `cedit run`, which takes the console's place. */
  setup: SetupScreen | undefined;
  readonly #console: Pane;
  readonly #panes: Pane[];
  #focused: Pane;
  #zoomed = false;
  /** Where each pane was last drawn. */
  readonly #places = new Map<Pane, Rect>();
  /** The first of the panels that show, when not all of them fit. */
  #first = 0;

  constructor(
    private readonly consolePanel: ConsolePanel,
    panels: readonly Panel[],
    private readonly quit: () => void,
  ) {
    this.#console = new Pane(consolePanel);
    this.#focused = this.#console;
    this.#panes = panels.map((panel) => new Pane(panel));
  }

  /** False if the key is for the board. */
  press(key: Key): boolean {
    if (key.name === 'quit') this.quit();
    else if (this.setup) return false;
    else if (key.name === 'f2') this.#focus(this.#panes[this.#panes.indexOf(this.#focused) + 1] ?? this.#console);
    else if (key.name === 'f3') this.#zoomed = !this.#zoomed;
    else if ('x' in key) this.#paneAt(key)?.scroll(key);
    else return this.#pressInPane(key);
    return true;
  }

  paint(canvas: Canvas): void {
    this.#places.clear();
    const body = this.setup ? canvas : canvas.part({ height: canvas.height - 1 });
    const { console: main, columns } = layOut(body, this.#panes.length);
    if (this.setup) {
      const fillsScreen = main.height < MIN_SETUP_ROWS;
      this.setup.paint(fillsScreen ? body : body.part(main));
      if (!fillsScreen) this.#paintColumns(body, columns);
      return;
    }
    if (this.#zoomed || columns.length === 0 || this.consolePanel.rowsTaken >= main.height) {
      this.#paintPane(this.#focused, body);
    } else {
      this.#paintPane(this.#console, body.part(main));
      this.#paintColumns(body, columns);
    }
    this.#paintKeys(canvas.row(canvas.height - 1, LIGHT.bar));
  }

  #pressInPane(key: Key): boolean {
    const pane = this.#focused;
    const inConsole = pane === this.#console;
    if (inConsole && (key.name === 'page-up' || key.name === 'page-down')) return pane.scroll(key);
    if (!inConsole && (pane.panel.press?.(key) || pane.scroll(key))) return true;
    // Any other key goes back to the console, and is typed there unless it is the Esc that leaves a panel.
    this.#focus(this.#console);
    this.#console.follow();
    return !inConsole && key.name === 'escape';
  }

  #focus(pane: Pane): void {
    if (pane === this.#focused) return;
    this.#focused.follow();
    this.#focused = pane;
  }

  #paneAt({ x, y }: Pointer): Pane | undefined {
    return [...this.#places].find(([, area]) => contains(area, x, y))?.[0];
  }

  #paintPane(pane: Pane, canvas: Canvas): void {
    this.#places.set(pane, canvas.area);
    if (!this.setup) canvas.onClick(() => this.#focus(pane));
    pane.paint(canvas, pane === this.#focused && !this.setup);
  }

  #paintColumns(body: Canvas, columns: readonly Rect[]): void {
    const capacity = columns.reduce((sum, column) => sum + capacityOf(column), 0);
    const room = Math.min(this.#panes.length, capacity);
    const focus = this.#panes.indexOf(this.#focused);
    if (focus >= 0) this.#first = Math.max(Math.min(this.#first, focus), focus - room + 1);
    this.#first = Math.min(this.#first, this.#panes.length - room);
    const waiting = this.#panes.slice(this.#first, this.#first + room);
    for (const [index, area] of columns.entries()) {
      const edge = body.part({ ...area, x: area.x - 1, width: 1 });
      const share = Math.ceil(waiting.length / (columns.length - index));
      this.#paintColumn(body.part(area), edge, waiting.splice(0, share));
    }
  }

  #paintColumn(column: Canvas, edge: Canvas, panes: readonly Pane[]): void {
    const evenShare = { width: column.width, height: Math.floor(column.height / panes.length) - 1 };
    const claims = panes.map((pane) => pane.claim(evenShare));
    const heights = shareRows(column.height, claims);
    edge.fill('│', TONES.faint);
    let y = 0;
    for (const [index, pane] of panes.entries()) {
      const height = heights[index] ?? 0;
      this.#paintPane(pane, column.part({ y, height }));
      edge.text(0, y, y === 0 ? '┬' : '├', TONES.faint);
      y += height;
    }
  }

  #paintKeys(bar: Canvas): void {
    const { panel } = this.#focused;
    const hidden = this.#zoomed ? 0 : this.#panes.filter((pane) => !this.#places.has(pane)).length;
    const local: readonly Hint[] =
      this.#focused === this.#console
        ? [{ label: 'PgUp/PgDn', action: 'Scroll back', key: 'page-up' }]
        : [
            ...(panel.hints ?? [{ label: 'Up/Down', action: 'Scroll' }]),
            { label: 'Esc', action: 'Console', key: 'escape' },
          ];
    const hints: Hint[] = [
      ...local,
      { label: 'F2', action: hidden ? `Next panel (${hidden} more)` : 'Next panel', key: 'f2' },
      { label: 'F3', action: this.#zoomed ? 'Show all' : 'Zoom', key: 'f3' },
      { label: 'Ctrl-Q', action: 'Quit', key: 'quit' },
    ];
    paintKeyBar(bar, hints, LIGHT.key, (name: KeyName) => this.press({ name }));
  }
}
