import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { KiB } from '../../../lib/numbers.ts';
import { compileRegex } from '../../../lib/regex/index.ts';

/** U-Boot's buffers, less the NUL. */
const MAX_TEXT = 16 * KiB - 1;
const MAX_REPLACEMENT = 4 * KiB - 1;
const GROUPS = 10;

/** `setexpr sub` and `gsub`. */
export function substitute(text: ByteString, pattern: ByteString, replacement: ByteString, all: boolean): ByteString {
  const regex = compileRegex(pattern);
  let done = '';
  let rest = within(MAX_TEXT, text);
  do {
    const groups = regex.match(rest);
    if (!groups) break;
    const [matched = ''] = groups;
    // A board would replace the same empty match for ever.
    if (all && matched === '') throw overflow();
    // U-Boot looks for the matched text again, and may find it before the match.
    const at = rest.indexOf(matched);
    done += rest.slice(0, at) + withGroups(replacement, groups);
    rest = rest.slice(at + matched.length);
    if (done.length + rest.length > MAX_TEXT) throw overflow();
  } while (all);
  return done + rest;
}

/** The groups go in one after another, up to the first that is empty. */
function withGroups(replacement: ByteString, groups: readonly ByteString[]): ByteString {
  let text = within(MAX_REPLACEMENT, replacement);
  for (const [number, group] of groups.slice(0, GROUPS).entries()) {
    if (group === '') break;
    text = within(MAX_REPLACEMENT, text.split(`\\${number}`).join(group));
  }
  return text;
}

function within(limit: number, text: ByteString): ByteString {
  if (text.length > limit) throw overflow();
  return text;
}

const overflow = (): BoardError => new BoardError('## error: substitution buffer overflow', 'E2BIG');
