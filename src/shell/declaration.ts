import type { FlagSyntax } from './flags.ts';

/** What can be known of a command without running it. `help`, `lint` and docs/commands.md all come from this. */
export interface Declaration {
  readonly name: string;
  /** One short line in lower case, in our own words. */
  readonly summary: string;
  /** The arguments of each form, without the name: `<required> [optional]`. */
  readonly usage?: string | readonly string[];
  /** Lines that explain the arguments. */
  readonly details?: string;
  /** Its flags, each with its line of help. The head of flags.ts has an example. */
  readonly flags?: FlagSyntax;
  /** Fewer or more arguments than these print the usage. Flags count, and the name does not. */
  readonly minArgs?: number;
  readonly maxArgs?: number;
  readonly repeatable?: boolean;
  /** The first argument picks one of these, by a unique prefix. `run` gets what none of them takes. */
  readonly subcommands?: readonly Declaration[];
  /** Its subcommands must be spelled in full, or begin with their `stem`. */
  readonly exactSubcommands?: boolean;
  /** As a subcommand, it is picked by any word that begins with this. */
  readonly stem?: string;
}
