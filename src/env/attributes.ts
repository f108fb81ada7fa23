import type { ByteString } from '../../lib/bytes.ts';
import { attempt, BoardError } from '../../lib/errors.ts';
import { compileRegex } from '../../lib/regex/index.ts';

const MAX_VERDICTS = 1000;
/** A pattern that spells one name, such as `ipaddr` or `\.flags`. */
const PLAIN_NAME = /^(\\\.)?[\w#-]+$/;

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
  if (PLAIN_NAME.test(pattern)) {
    const literal = pattern.replace('\\.', '.');
    return (name) => name === literal;
  }
  const regex = attempt(() => compileRegex(`^${pattern}$`));
  if (regex instanceof BoardError) return () => false;
  // Every start of a board asks the built-in rules about the same names.
  const verdicts = new Map<ByteString, boolean>();
  return (name) => {
    const verdict = verdicts.get(name) ?? regex.match(name) !== undefined;
    if (verdicts.size < MAX_VERDICTS) verdicts.set(name, verdict);
    return verdict;
  };
}

/** The user's list comes before the built-in one, and within a list the last match counts. */
export function findAttribute(
  name: ByteString,
  user: readonly AttributeRule[],
  builtIn: readonly AttributeRule[],
  { literally = false } = {},
): ByteString | undefined {
  const matches = (rule: AttributeRule): boolean => (literally ? rule.pattern === name : rule.matches(name));
  return (user.findLast(matches) ?? builtIn.findLast(matches))?.attribute;
}
