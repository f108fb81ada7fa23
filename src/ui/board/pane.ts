import { attempt, BoardError } from '../../../lib/errors.ts';
import type { Key } from '../../expo/keys.ts';
import type { Canvas } from '../canvas.ts';
import type { Line, Span } from '../style.ts';
import { wrap } from '../text.ts';
import type { Claim } from './layout.ts';
import { type Panel, type Room, TONES } from './panel.ts';

const WHEEL_ROWS = 3;

/** How many lines have scrolled out of view, each way. */
function describeHidden(above: number, below: number): string {
  return (above ? ` ▲${above}` : '') + (below ? ` ▼${below}` : '');
}

/** A panel on the screen: its title, and the part of its lines that shows. */
export class Pane {
  #room: Room = { width: 80, height: 1 };
  #first = 0;
  /** A log stands still while the user reads back in it. */
  #frozen: Line[] | undefined;

  constructor(readonly panel: Panel) {}

  /** A log claims all from the start, so that the panels do not move as it grows. */
  claim(room: Room): Claim {
    const { isLog, weight = 1 } = this.panel;
    return { weight, rows: isLog ? Number.POSITIVE_INFINITY : this.#linesIn(room).length + 1 };
  }

  #linesIn(room: Room): Line[] {
    const lines = attempt(() => this.panel.lines(room));
    return lines instanceof BoardError
      ? wrap(lines.message, room.width).map((text) => [{ text, style: TONES.bad }])
      : lines;
  }

  /** False if the key does not scroll. */
  scroll({ name }: Key): boolean {
    const { width, height } = this.#room;
    const page = Math.max(height - 1, 1);
    const steps: Partial<Record<Key['name'], number>> = {
      up: -1,
      down: 1,
      'wheel-up': -WHEEL_ROWS,
      'wheel-down': WHEEL_ROWS,
      'page-up': -page,
      'page-down': page,
      home: -Number.MAX_SAFE_INTEGER,
      end: Number.MAX_SAFE_INTEGER,
    };
    const step = steps[name];
    if (step === undefined) return false;
    if (this.panel.isLog && !this.#frozen) {
      this.#frozen = this.#linesIn({ width, height: Number.POSITIVE_INFINITY });
      this.#first = Math.max(0, this.#frozen.length - height);
    }
    this.#first = Math.max(0, this.#first + step);
    if (this.#frozen && this.#first >= this.#frozen.length - height) this.follow();
    return true;
  }

  /** Goes back to the end of a log. */
  follow(): void {
    this.#frozen = undefined;
  }

  paint(canvas: Canvas, focused: boolean): void {
    const body = canvas.part({ y: 1 });
    if (body.width !== this.#room.width) this.follow();
    this.#room = { width: body.width, height: body.height };
    const lines = this.#frozen ?? this.#linesIn(this.#room);
    const last = Math.max(0, lines.length - body.height);
    const following = this.panel.isLog && !this.#frozen;
    this.#first = following ? last : Math.min(this.#first, last);
    for (const [y, line] of lines.slice(this.#first, this.#first + body.height).entries()) {
      body.line(0, y, focused ? line : line.map((span) => ({ ...span, cursor: false })));
    }
    const position = following ? '' : describeHidden(this.#first, last - this.#first);
    this.#paintTitle(canvas.row(0), focused, position);
  }

  #paintTitle(rule: Canvas, focused: boolean, position: string): void {
    rule.fill('─', TONES.faint);
    const note = attempt(() => this.panel.note?.());
    const spans: Span[] = [{ text: ` ${this.panel.title} `, style: { ...TONES.accent, bold: true, inverse: focused } }];
    if (note && !(note instanceof BoardError)) spans.push({ ...note, text: `${focused ? ' ' : ''}${note.text} ` });
    const end = rule.width - (position ? position.length + 2 : 0);
    rule.part({ width: end }).line(1, 0, spans);
    if (position) rule.text(end, 0, `${position} `, TONES.faint);
  }
}
