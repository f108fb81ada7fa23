import type { FlagTable, FlagValues } from '../board/options/flag.ts';
import type { BoardOptions } from '../board/options/index.ts';

/** A subcommand of `sandbox`, such as `sandbox lint`. */
export interface Tool<T extends FlagTable = FlagTable> {
  /** One word, or two for a family such as `env find`. */
  readonly name: string;
  readonly summary: string;
  /** Its positional arguments, for the help: `<file>...`. The tool checks them itself. */
  readonly operands?: string;
  readonly flags: T;
  /** Whether it also takes the flags that describe a board, and so is handed their options. */
  readonly takesBoard?: boolean;
  readonly examples?: readonly (readonly [commandLine: string, explanation: string])[];
  /** Returns the exit status. A `BoardError` is printed, and is status 2. Import heavy code in here. */
  run(values: FlagValues<T>, operands: readonly string[], board: BoardOptions): Promise<number>;
}

export function defineTool<const T extends FlagTable>(tool: Tool<T>): Tool {
  return tool as unknown as Tool;
}
