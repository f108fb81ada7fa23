import type { ByteString } from '../../lib/bytes.ts';
import { attempt, expectedFailure, SilentFailure } from '../../lib/errors.ts';
import { type Call, type Command, type Outcome, USAGE } from './command.ts';
import { findCommand, findSubcommand } from './command-table.ts';
import type { Eventually } from './eventually.ts';
import type { Firmware } from './firmware.ts';
import { NO_FLAGS } from './flags.ts';
import type { Completed } from './status.ts';
import { formatUsage } from './usage.ts';

/** Runs one command. Its writes are in the host's files when it ends. */
export function dispatch(
  firmware: Firmware,
  command: Command | undefined,
  words: readonly ByteString[],
  repeated: boolean,
): Eventually<Completed> {
  const word = words[0] ?? '';
  if (!command) {
    firmware.console.println(`Unknown command '${word}' - try 'help'`);
    return 1;
  }
  try {
    const tooMany = words.length > firmware.profile.maxArgs && command.maxArgs === undefined;
    const outcome = tooMany ? USAGE : invoke(firmware, command, words.slice(1), { word, repeated, flags: NO_FLAGS });
    if (!(outcome instanceof Promise)) return finish(firmware, command, outcome);
    return outcome.then(
      (late) => finish(firmware, command, late),
      (thrown) => fail(firmware, thrown),
    );
  } catch (thrown) {
    return fail(firmware, thrown);
  }
}

/** Whether Enter on an empty line may run these words again. A subcommand that says nothing follows its parent. */
export function isRepeatable(commands: readonly Command[], words: readonly ByteString[], maxArgs: number): boolean {
  let command = findCommand(commands, words[0] ?? '');
  // A command that never starts does not end the repeating.
  if (!command) return true;
  const maxWords = command.maxArgs === undefined ? maxArgs : command.maxArgs + 1;
  if (words.length > maxWords) return true;
  let repeatable = false;
  for (let at = 1; command; at++) {
    repeatable = command.repeatable ?? repeatable;
    const word = words[at];
    command = word === undefined ? undefined : findSubcommand(command, word);
  }
  return repeatable;
}

function invoke(firmware: Firmware, command: Command, args: ByteString[], call: Call): Outcome | Promise<Outcome> {
  if (args.length < (command.minArgs ?? 0) || args.length > (command.maxArgs ?? args.length)) return USAGE;
  const word = args[0];
  const subcommand = word !== undefined && command.subcommands && findSubcommand(command, word);
  if (subcommand) return invoke(firmware, subcommand, args.slice(1), { ...call, word });
  if (!command.run) return USAGE;
  if (!command.flags) return command.run(firmware, args, call);
  const split = command.flags.split(args);
  if (!split) return USAGE;
  if (split.flags === NO_FLAGS) return command.run(firmware, split.operands, call);
  return command.run(firmware, split.operands, { word: call.word, repeated: call.repeated, flags: split.flags });
}

function finish(firmware: Firmware, command: Command, outcome: Outcome): Completed {
  if (outcome === USAGE) firmware.console.print(formatUsage(command));
  try {
    firmware.storage.sync();
  } catch (thrown) {
    firmware.console.println(expectedFailure(thrown).message);
    return 1;
  }
  if (outcome === USAGE) return 1;
  return outcome ?? 0;
}

function fail({ storage, console }: Firmware, thrown: unknown): number {
  const unsaved = attempt(() => storage.sync());
  if (unsaved) console.println(unsaved.message);
  const failure = expectedFailure(thrown);
  if (!(failure instanceof SilentFailure)) console.println(failure.message);
  return 1;
}
