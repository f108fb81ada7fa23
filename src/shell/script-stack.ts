import type { ByteString } from '../../lib/bytes.ts';
import type { ScriptPosition } from './events.ts';
import { LimitReached, MAX_CALL_DEPTH } from './limits.ts';

interface Frame extends ScriptPosition {
  line: number;
}

/** The scripts that are running inside one another, and the line that each has reached. */
export class ScriptStack {
  /** Outermost first. */
  readonly #frames: Frame[] = [];

  get depth(): number {
    return this.#frames.length;
  }

  push(text: ByteString, origin: string): void {
    if (this.depth >= MAX_CALL_DEPTH) {
      throw new LimitReached(
        `recursion too deep: '${origin}' would be script ${MAX_CALL_DEPTH + 1} inside one another`,
      );
    }
    this.#frames.push({ origin, text, line: 1 });
  }

  /** Ends the innermost scripts, until `depth` are left. */
  unwindTo(depth: number): void {
    while (this.#frames.length > depth) this.#frames.pop();
  }

  /** Notes the line that the innermost script has reached. */
  reach(line: number): void {
    const innermost = this.#frames[this.#frames.length - 1];
    if (innermost) innermost.line = line;
  }

  /** Innermost first. */
  positions(): ScriptPosition[] {
    return this.#frames.map((frame) => ({ ...frame })).reverse();
  }
}
