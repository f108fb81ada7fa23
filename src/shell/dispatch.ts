import type { ByteString } from '../../lib/bytes.ts';
import { expectedFailure } from '../../lib/errors.ts';
import { type Call, type Command, type Firmware, type Outcome, USAGE } from './command.ts';
import { formatUsage } from './usage.ts';

/** The command that a word names in full or by a unique prefix. A size suffix such as `.b` does not count. */
export function findCommand(commands: readonly Command[], word: ByteString): Command | undefined {
  const dot = word.indexOf('.');
  const name = dot < 0 ? word : word.slice(0, dot);
  const exact = commands.find((command) => command.name === name);
  if (exact) return exact;
  const candidates = commands.filter((command) => command.name.startsWith(name));
  return candidates.length === 1 ? candidates[0] : undefined;
}

export function findSubcommand(parent: Command, word: ByteString): Command | undefined {
  const subcommands = parent.subcommands ?? [];
  const named = parent.exactSubcommands
    ? subcommands.find(({ name }) => name === word)
    : findCommand(subcommands, word);
  return named ?? subcommands.find(({ stem }) => stem !== undefined && word.startsWith(stem));
}

/** Runs one command and returns its status. Its writes are in the host's files when it returns. */
export async function dispatch(firmware: Firmware, words: readonly ByteString[], repeated = false): Promise<number> {
  const { console, shell, storage } = firmware;
  const [word = '', ...args] = words;
  const command = findCommand(shell.commands, word);
  if (!command) {
    console.println(`Unknown command '${word}' - try 'help'`);
    return 1;
  }
  try {
    let status: number;
    try {
      status = (await invoke(firmware, command, args, { word, repeated })) ?? 0;
    } finally {
      storage.sync();
    }
    if (status !== USAGE) return status;
    console.print(formatUsage(command));
  } catch (thrown) {
    console.println(expectedFailure(thrown).message);
  }
  return 1;
}

function invoke(firmware: Firmware, command: Command, args: ByteString[], call: Call): Outcome | Promise<Outcome> {
  if (args.length < (command.minArgs ?? 0) || args.length > (command.maxArgs ?? args.length)) return USAGE;
  const [word] = args;
  const subcommand = command.subcommands && word !== undefined && findSubcommand(command, word);
  if (subcommand) return invoke(firmware, subcommand, args.slice(1), { ...call, word });
  return command.run ? command.run(firmware, args, call) : USAGE;
}
