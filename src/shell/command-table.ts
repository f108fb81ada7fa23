import type { ByteString } from '../../lib/bytes.ts';
import type { Command } from './command.ts';

/** Derived from lists that never change, so every board can share it. */
const BY_NAME = new WeakMap<readonly Command[], ReadonlyMap<string, Command>>();

export function byName(commands: readonly Command[]): ReadonlyMap<string, Command> {
  let table = BY_NAME.get(commands);
  if (!table) {
    table = new Map(commands.toReversed().map((command) => [command.name, command]));
    BY_NAME.set(commands, table);
  }
  return table;
}

/** A size suffix such as `.b` is no part of a command's name. */
export function withoutSuffix(word: ByteString): ByteString {
  const dot = word.indexOf('.');
  return dot < 0 ? word : word.slice(0, dot);
}

export function commandsStartingWith(commands: readonly Command[], prefix: ByteString): Command[] {
  return [...byName(commands).values()].filter(({ name }) => name.startsWith(prefix));
}

/** The command that a word names in full or by a unique prefix. */
export function findCommand(commands: readonly Command[], word: ByteString): Command | undefined {
  const name = withoutSuffix(word);
  const exact = byName(commands).get(name);
  if (exact) return exact;
  const candidates = commandsStartingWith(commands, name);
  return candidates.length === 1 ? candidates[0] : undefined;
}

export function findSubcommand(parent: Command, word: ByteString): Command | undefined {
  const { subcommands } = parent;
  if (!subcommands) return undefined;
  const named = parent.exactSubcommands ? byName(subcommands).get(word) : findCommand(subcommands, word);
  return named ?? subcommands.find(({ stem }) => stem !== undefined && word.startsWith(stem));
}
