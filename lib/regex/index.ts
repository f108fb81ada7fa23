import type { ByteString } from '../bytes.ts';
import { compile } from './program.ts';
import { parsePattern } from './syntax.ts';

export interface Match {
  readonly start: number;
  readonly end: number;
  /** All of the match, then each group. */
  readonly groups: readonly ByteString[];
}

export interface Regex {
  match(text: ByteString): Match | undefined;
}

export function compileRegex(pattern: ByteString): Regex {
  const { choices, groups } = parsePattern(pattern);
  const { code, entry } = compile(choices);
  return {
    match(text) {
      const width = text.length + 1;
      const tried = new Uint8Array(Math.ceil((code.length * width) / 8));
      for (let start = 0; start < width; start++) {
        const pending: [number, number, number[]][] = [[entry, start, []]];
        for (let thread = pending.pop(); thread; thread = pending.pop()) {
          const [pc, at, marks] = thread;
          const state = pc * width + at;
          const step = code[pc];
          if (!step || (tried[state >>> 3] ?? 0) & (1 << (state & 7))) continue;
          tried[state >>> 3] = (tried[state >>> 3] ?? 0) | (1 << (state & 7));
          if (step.op === 'accept') {
            const texts = Array.from({ length: groups + 1 }, (_, n) => text.slice(marks[2 * n], marks[2 * n + 1] ?? 0));
            return { start, end: at, groups: texts };
          }
          if (step.op === 'fork') pending.push([step.otherwise, at, marks], [step.next, at, marks]);
          else if (step.op === 'mark') pending.push([step.next, at, Object.assign([...marks], { [step.slot]: at })]);
          else if (step.op === 'byte') {
            if (step.set[text.charCodeAt(at)]) pending.push([step.next, at + 1, marks]);
          } else if (at === (step.op === 'start' ? 0 : text.length)) pending.push([step.next, at, marks]);
        }
      }
      return undefined;
    },
  };
}
