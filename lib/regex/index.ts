// Regular expressions as U-Boot's `setexpr`, `env grep` and variable flags take them. No specification covers the
// dialect, and JavaScript's own expressions match differently, so it has its own engine. Start here: syntax.ts
// parses a pattern, program.ts turns it into a chain of instructions, and search.ts runs that on a text.
import type { ByteString } from '../bytes.ts';
import { compile } from './program.ts';
import { type Captures, NO_MATCH, Search } from './search.ts';
import { parsePattern } from './syntax.ts';

export interface Regex {
  /** The text of the first match, then that of each group; a group that took no part is empty. */
  match(text: ByteString): ByteString[] | undefined;
}

/**
 * A regular expression in U-Boot's dialect, in which `?` and `|` keep their first choice whatever follows.
 * A bad pattern, and a match that would take too long, are a `BoardError`.
 */
export function compileRegex(pattern: ByteString): Regex {
  const { choices, groups } = parsePattern(pattern);
  const chain = compile(choices);
  return {
    match(text) {
      const search = new Search(text);
      const captures: Captures = { starts: [], lengths: [] };
      for (let start = 0; start <= text.length; start++) {
        const end = search.follow(chain, start, captures);
        if (end === NO_MATCH) continue;
        return Array.from({ length: groups + 1 }, (_, group) => {
          if (group === 0) return text.slice(start, end);
          const from = captures.starts[group] ?? 0;
          return text.slice(from, from + (captures.lengths[group] ?? 0));
        });
      }
      return undefined;
    },
  };
}
