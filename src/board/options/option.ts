// An option of a board is declared once. From that declaration come its type in the library, the check of a value that
// plain JavaScript passes, and its flags on the command line. spi-flash.ts is a small example.
import type { Setup } from '../setup.ts';
import type { FlagTable, FlagValues } from './flag.ts';
import type { Kind } from './kinds.ts';

interface OptionWithFlags<T, Flags extends FlagTable> {
  readonly kind: Kind<T>;
  /** Without any, only the library has the option. */
  readonly flags?: Flags;
  /** Its value on a command line. `given` has all the flags of that line, to refuse those that contradict these. */
  fromFlags?(values: FlagValues<Flags>, given: FlagValues<FlagTable>): NoInfer<T> | undefined;
}

/** An option whose values are of type `T`. */
export interface Option<T> extends OptionWithFlags<T, FlagTable> {}

export function defineOption<T, Flags extends FlagTable>(option: OptionWithFlags<T, Flags>): Option<T> {
  return option as unknown as Option<T>;
}

export type OptionTable = Readonly<Record<string, Option<unknown>>>;

/** What a program passes for a table's options. scripts/option-types.js spells this out in the published types. */
export type OptionValues<Table extends OptionTable> = {
  readonly [Name in keyof Table]?: (Table[Name] extends Option<infer T> ? T : never) | undefined;
};

/** The headings of `--help` that list options, in their order there. */
export const HEADINGS = ['Board', 'Flash', 'Disks', 'Environment', 'Booting', 'Network'] as const;

/** Options that belong together, with what they do to a board. */
export interface OptionGroup<Values> {
  readonly heading: (typeof HEADINGS)[number];
  readonly options: OptionTable;
  /** A value that cannot be used throws a `BoardError`. */
  apply(values: Values, setup: Setup): void;
}
