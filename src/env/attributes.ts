import type { ByteString } from '../../lib/bytes.ts';
import { attempt, BoardError } from '../../lib/errors.ts';
import { compileRegex } from '../../lib/regex/index.ts';

export interface AttributeRule {
  /** A regular expression for the whole name. */
  readonly pattern: ByteString;
  readonly attribute: ByteString;
  matches(name: ByteString): boolean;
}

/** Reads `pattern:attribute,...`, the syntax of `.flags` and `.callbacks`. */
export function parseAttributeList(list: ByteString): readonly AttributeRule[] {
  const rules = list.split(',').flatMap((entry) => {
    const [pattern = '', ...rest] = entry.split(':').map((part) => part.trim());
    return pattern ? [{ pattern, attribute: rest.join(':'), matches: matcher(pattern) }] : [];
  });
  return Object.freeze(rules);
}

function matcher(pattern: ByteString): (name: ByteString) => boolean {
  if (/^[\w#-]+$/.test(pattern)) return (name) => name === pattern;
  const regex = attempt(() => compileRegex(`^${pattern}$`));
  return (name) => !(regex instanceof BoardError) && Boolean(regex.match(name));
}

/** The user's list comes before the built-in one, and within a list the last match counts. */
export function findAttribute(
  name: ByteString,
  user: readonly AttributeRule[],
  builtIn: readonly AttributeRule[],
): ByteString | undefined {
  const matches = (rule: AttributeRule): boolean => rule.matches(name);
  return (user.findLast(matches) ?? builtIn.findLast(matches))?.attribute;
}
