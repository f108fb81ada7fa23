import { EventEmitter } from 'node:events';
import { SimulatedClock } from '../../../drivers/clock.ts';
import { createScreen, rowsOf } from '../../../scripts/on-terminal.js';
import { TestPort } from '../../../src/api/test-port.ts';
import { Assembly } from '../../../src/board/assembly.ts';

export const XTERM = { TERM: 'xterm-256color', LANG: 'C.UTF-8' };

/** A terminal's output, shown on an emulated xterm. */
export class Display extends EventEmitter {
  constructor(columns = 80, rows = 24) {
    super();
    Object.assign(this, { columns, rows, received: '', screen: createScreen(columns, rows) });
  }

  write(text) {
    this.received += text;
    this.screen.write(text);
  }

  resize(columns, rows) {
    Object.assign(this, { columns, rows });
    this.screen.resize(columns, rows);
    this.emit('resize');
    return this.settled();
  }

  settled() {
    return new Promise((resolve) => this.screen.write('', resolve));
  }

  get lines() {
    return rowsOf(this.screen);
  }

  get text() {
    return this.lines.join('\n');
  }

  /** Where a text begins. There must be no wide character to its left. */
  find(text) {
    const y = this.lines.findIndex((line) => line.includes(text));
    if (y < 0) throw new Error(`'${text}' is not on the screen:\n${this.text}`);
    return { x: this.lines[y].indexOf(text), y };
  }

  cellAt({ x, y }) {
    return this.screen.buffer.active.getLine(y).getCell(x);
  }

  isInverse(text) {
    return Boolean(this.cellAt(this.find(text)).isInverse());
  }

  get cursor() {
    return { x: this.screen.buffer.active.cursorX, y: this.screen.buffer.active.cursorY };
  }

  /** What a mouse sends on a text: a click, or with 64 and 65 a turn of the wheel. */
  mouse(text, button = 0) {
    const { x, y } = this.find(text);
    const report = `\x1b[<${button};${x + 1};${y + 1}`;
    return button === 0 ? `${report}M${report}m` : `${report}M`;
  }
}

/** A board whose console waits for keys. Its firmware has not started. */
export function assemble(options, folder = '/') {
  const port = new TestPort();
  return { port, board: Assembly.create(options, { port, folder, clock: new SimulatedClock() }) };
}
