// Where U-Boot does a command's work without looking the command up, as when the boot counter saves the environment.
// That works in a build that lacks the command. Observers still see a command: `--trace` and the `command` event show
// it, a power cut is blamed on it, and a stub or a custom command of its name takes its place.

import type { ByteString } from '../../lib/bytes.ts';
import type { Command, Outcome } from '../shell/command.ts';
import { dispatch } from '../shell/dispatch.ts';
import { COMMAND_ENDED, COMMAND_STARTED, TYPED } from '../shell/events.ts';
import type { Firmware } from '../shell/firmware.ts';
import { statusOf } from '../shell/status.ts';
import { SHELL_STATE } from '../shell/variables.ts';

type Words = readonly [name: ByteString, ...args: ByteString[]];

/** Does `work`, which is what the command in `words` would do. A failure is printed, and the result is the status. */
export function callAs(firmware: Firmware, words: Words, work: () => Outcome | Promise<Outcome>): Promise<number> {
  const [name, ...args] = words;
  return callDirectly(firmware, { name, summary: '', run: work }, args);
}

/** The same with a command's own code, whether or not the build has the command. */
export async function callDirectly(firmware: Firmware, command: Command, args: readonly ByteString[]): Promise<number> {
  const { profile, shell, events, slots } = firmware;
  const words = [command.name, ...args];
  if (profile.customCommands.has(command.name)) return shell.runCommand(words);

  const [here = { origin: TYPED, text: words.join(' '), line: 1 }, ...callers] = shell.position();
  const event = { ...here, words, callers };
  events.emit(COMMAND_STARTED, event);
  // Enter on an empty line must not try a failed boot again.
  slots.get(SHELL_STATE).repeatLine = undefined;
  const status = statusOf(await dispatch(firmware, command, words, false));
  events.emit(COMMAND_ENDED, { ...event, status });
  return status;
}
