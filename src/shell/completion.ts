import type { ByteString } from '../../lib/bytes.ts';
import { attempt, BoardError } from '../../lib/errors.ts';
import type { Completion } from '../console/line-editor.ts';
import type { Command } from './command.ts';
import { commandsStartingWith, findCommand, findSubcommand, withoutSuffix } from './command-table.ts';
import type { Firmware } from './firmware.ts';

/** What Tab offers for the last word of a line. Like U-Boot, it splits at blanks and knows no quotes or `;`. */
export function completeLine(firmware: Firmware, commands: readonly Command[], line: ByteString): Completion {
  const words = line.trimStart().split(/[ \t]+/);
  const word = words.at(-1) ?? '';
  if (word.startsWith('$') && words.length > 1) return { word, candidates: references(firmware, word) };
  if (words.length === 1) return { word, candidates: namesOf(commands, word) };
  const offered = attempt(() => argumentsOf(firmware, findCommand(commands, words[0] ?? ''), words.slice(1)));
  return { word, candidates: offered instanceof BoardError ? [] : offered };
}

/** The `complete` of a command whose arguments are the names of variables. */
export function completeVariable({ env }: Firmware, args: readonly ByteString[]): ByteString[] {
  return env.names(args.at(-1));
}

function namesOf(commands: readonly Command[], word: ByteString): ByteString[] {
  return commandsStartingWith(commands, withoutSuffix(word))
    .map(({ name }) => name)
    .sort();
}

function references({ env }: Firmware, word: ByteString): ByteString[] {
  if (word.startsWith('${')) return env.names(word.slice(2)).map((name) => `\${${name}}`);
  return env.names(word.slice(1)).map((name) => `$${name}`);
}

function argumentsOf(firmware: Firmware, command: Command | undefined, args: readonly ByteString[]): ByteString[] {
  if (!command) return [];
  const subcommand = args.length > 1 ? findSubcommand(command, args[0] ?? '') : undefined;
  if (subcommand) return argumentsOf(firmware, subcommand, args.slice(1));
  const word = args.at(-1) ?? '';
  const subcommands = args.length === 1 && command.subcommands ? namesOf(command.subcommands, word) : [];
  const others = command.complete?.(firmware, args).filter((candidate) => candidate.startsWith(word)) ?? [];
  return [...new Set([...subcommands, ...others])];
}
