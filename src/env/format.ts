import type { ByteString } from '../../lib/bytes.ts';
import type { Variable } from '../profile/profile.ts';

/** What ends a variable: a newline in the text format, a NUL in the binary one. */
export type Separator = '\n' | '\0';

/** A line of an import. Without a value it asks for a deletion. */
export type Entry = readonly [name: ByteString, value: ByteString | undefined];

/** `name=value` and the separator, for each. A backslash or separator inside a value is escaped. */
export function formatVariables(variables: readonly Variable[], separator: Separator): ByteString {
  const special = separator === '\n' ? /[\\\n]/g : /\\/g;
  return variables.map(([name, value]) => `${name}=${value.replace(special, '\\$&')}${separator}`).join('');
}

/** Reads up to the first NUL that ends no variable. Leading blanks, `#` comments and empty lines are skipped. */
export function parseVariables(text: ByteString, separator: Separator): Entry[] {
  const entries: Entry[] = [];
  const ends = (at: number): boolean => at >= text.length || text[at] === separator || text[at] === '\0';
  const isEscape = (at: number): boolean => text[at] === '\\' && at + 1 < text.length && text[at + 1] !== '\0';
  for (let at = 0; at < text.length && (at === 0 || text[at] !== '\0'); at++) {
    while (text[at] === ' ' || text[at] === '\t') at++;
    const start = at;
    const comment = text[at] === '#';
    while (!ends(at) && (comment || text[at] !== '=')) at++;
    const name = text.slice(start, at);
    // A comment, or a deletion: `name` or `name=`.
    if (ends(at) || ends(at + 1)) {
      if (name !== '' && !comment) entries.push([name, undefined]);
      if (!ends(at)) at++;
      continue;
    }
    const valueStart = at + 1;
    at = valueStart;
    while (!ends(at)) at += isEscape(at) ? 2 : 1;
    entries.push([name, text.slice(valueStart, at).replace(/\\(.)/gs, '$1')]);
  }
  return entries;
}
