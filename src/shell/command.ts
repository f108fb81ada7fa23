import type { ByteString } from '../../lib/bytes.ts';
import type { Declaration } from './declaration.ts';
import type { Firmware } from './firmware.ts';
import type { Flags } from './flags.ts';
import { LeaveScript } from './status.ts';

/** The outcome that makes the shell print the command's usage, and fail with status 1. */
export const USAGE = Symbol('usage');

/** A status, where nothing means success. A thrown `BoardError` is printed as one line, and is status 1. */
// biome-ignore lint/suspicious/noConfusingVoidType: a handler that only succeeds returns nothing.
export type Outcome = number | typeof USAGE | LeaveScript | void;

/** The numbers by which a command on a board asks hush for these. `exit 1` is -3, `exit 2` is -4, and so on. */
const HUSH_CODES = { usage: -1, exitZero: -2 };

/** For a command that, on a board, passes a negative error number on as its status: what hush takes that for. */
export function misreadByHush(negative: number): Outcome {
  return negative === HUSH_CODES.usage ? USAGE : new LeaveScript(HUSH_CODES.exitZero - negative);
}

export interface Call {
  /** The command's word as it was typed, with its size suffix. */
  readonly word: ByteString;
  /** Whether Enter on an empty line repeated it. */
  readonly repeated: boolean;
  /** The declared flags that were given. They are not among the arguments of `run`. */
  readonly flags: Flags;
}

/** A command or a subcommand. */
export interface Command extends Declaration {
  readonly subcommands?: readonly Command[];
  /** Candidates for the last of `args`, which may be empty. The shell keeps those that begin with it. */
  complete?(firmware: Firmware, args: readonly ByteString[]): readonly ByteString[];
  run?(firmware: Firmware, args: readonly ByteString[], call: Call): Outcome | Promise<Outcome>;
}

export function defineCommand(command: Command): Command {
  return command;
}

/** The commands of one area, under one heading of docs/commands.md. */
export interface CommandGroup {
  readonly title: string;
  readonly commands: readonly Command[];
}
