// A profile is what one build of U-Boot decides: its release, commands, limits and defaults, and where its environment
// lives. It is plain data that never changes, and every part of the firmware reaches it as `machine.profile`.
// Code asks it a named question and never compares release numbers. built-in.ts has the profile of the shipped boards.
import type { ByteString } from '../../lib/bytes.ts';
import type { EnvConfig } from './env-config.ts';
import type { Soc } from './soc.ts';

export type Variable = readonly [name: ByteString, value: ByteString];

/** The variables that lay out raw flash. */
export interface MtdVariables {
  readonly mtdids: ByteString | undefined;
  readonly mtdparts: ByteString | undefined;
}

export interface Profile {
  /** As the kernel is told it in `/chosen`. */
  readonly version: ByteString;
  /** The first line of the banner. Lab tools wait for a line of this shape. */
  readonly signOn: ByteString;
  readonly soc: Soc;

  /** The names of the commands that the build has. Any other is unknown to its shell. */
  readonly commands: ReadonlySet<ByteString>;
  /** Those of them that a stub or the user's own code answers, in place of any built-in one. */
  readonly customCommands: ReadonlySet<ByteString>;
  /** Commands that the user's real build may have as well, so that `lint` does not call them misspelt. */
  readonly possibleCommands: ReadonlySet<ByteString>;
  /** What its boot flows set before they run a script. */
  readonly bootFlowVariables: ReadonlySet<ByteString>;

  readonly prompt: ByteString;
  /** The most words in a command, with its name. */
  readonly maxArgs: number;
  /** The most characters in a typed line. */
  readonly maxLineLength: number;

  /** The environment of a board that has none saved. */
  readonly defaultEnv: readonly Variable[];
  /** Where the environment may be. The board starts from the first; with none, from its first SPI flash. */
  readonly envConfigs: readonly EnvConfig[];
  /** The built-in layout of raw flash. The environment's own partition is found by it, so no variable changes it. */
  readonly mtdLayout: MtdVariables;
}
