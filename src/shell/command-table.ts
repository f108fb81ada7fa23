import type { ByteString } from '../../lib/bytes.ts';
import type { Declaration } from './declaration.ts';

/** Derived from lists that never change, so every board can share it. */
const BY_NAME = new WeakMap<readonly Declaration[], ReadonlyMap<string, Declaration>>();

export function byName<T extends Declaration>(commands: readonly T[]): ReadonlyMap<string, T> {
  let table = BY_NAME.get(commands);
  if (!table) {
    // Reversed, so that the first of two commands with one name wins.
    table = new Map(commands.toReversed().map((command) => [command.name, command]));
    BY_NAME.set(commands, table);
  }
  return table as ReadonlyMap<string, T>;
}

/** A size suffix such as `.b` is no part of a command's name. */
export function withoutSuffix(word: ByteString): ByteString {
  const dot = word.indexOf('.');
  return dot < 0 ? word : word.slice(0, dot);
}

export function commandsStartingWith<T extends Declaration>(commands: readonly T[], prefix: ByteString): T[] {
  return [...byName(commands).values()].filter(({ name }) => name.startsWith(prefix));
}

/** The command that a word names in full or by a unique prefix. */
export function findCommand<T extends Declaration>(commands: readonly T[], word: ByteString): T | undefined {
  const name = withoutSuffix(word);
  const exact = byName(commands).get(name);
  if (exact) return exact;
  const candidates = commandsStartingWith(commands, name);
  return candidates.length === 1 ? candidates[0] : undefined;
}

export function findSubcommand<T extends Declaration>(
  parent: { readonly subcommands?: readonly T[]; readonly exactSubcommands?: boolean },
  word: ByteString,
): T | undefined {
  const { subcommands } = parent;
  if (!subcommands) return undefined;
  const named = parent.exactSubcommands ? byName(subcommands).get(word) : findCommand(subcommands, word);
  return named ?? subcommands.find(({ stem }) => stem !== undefined && word.startsWith(stem));
}
