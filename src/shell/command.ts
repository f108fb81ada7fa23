import type { ByteString } from '../../lib/bytes.ts';
import type { Machine } from '../console/console.ts';
import type { Environment } from '../env/environment.ts';
import type { ScriptPosition } from './events.ts';
import type { Status } from './eventually.ts';

/** Everything that a command can reach. */
export interface Firmware extends Machine {
  readonly env: Environment;
  readonly shell: Shell;
}

export interface Shell {
  readonly commands: readonly Command[];
  /** Runs the value of a variable as `run` does; `origin` names it in traces. */
  runString(text: ByteString, origin: string): Status;
  /** Runs a script of many lines as `source`, `-c` and `bootcmd` do; `origin` names it in traces. */
  runScript(text: ByteString, origin: string): Promise<number>;
  /** Runs one command whose words are already split, with no expansion. */
  runCommand(words: readonly ByteString[]): Promise<number>;
  /** Reads commands at the prompt and runs them, until the input ends. */
  interact(): Promise<void>;
  /** Where each running script is, innermost first. */
  position(): ScriptPosition[];
}

/** The status that makes the shell print the command's usage, and fail. */
export const USAGE = -1;

/** Nothing means success. A thrown `BoardError` is printed as one line, and is status 1. */
// biome-ignore lint/suspicious/noConfusingVoidType: a handler that only succeeds returns nothing.
export type Outcome = number | void;

export interface Call {
  /** The command's word as it was typed, with its size suffix. */
  readonly word: ByteString;
  /** Whether Enter on an empty line repeated it. */
  readonly repeated: boolean;
}

/** A command or a subcommand. `help`, Tab completion and docs/commands.md all come from this. */
export interface Command {
  readonly name: string;
  /** One short line in lower case, in our own words. */
  readonly summary: string;
  /** The arguments of each form, without the name: `<required> [optional]`. */
  readonly usage?: string | readonly string[];
  /** Lines that explain flags and arguments. */
  readonly details?: string;
  /** Fewer or more arguments than these print the usage. The name does not count. */
  readonly minArgs?: number;
  readonly maxArgs?: number;
  readonly repeatable?: boolean;
  /** The first argument picks one of these, by a unique prefix. `run` gets what none of them takes. */
  readonly subcommands?: readonly Command[];
  /** Its subcommands must be spelled in full, or begin with their `stem`. */
  readonly exactSubcommands?: boolean;
  /** As a subcommand, it is picked by any word that begins with this. */
  readonly stem?: string;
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
