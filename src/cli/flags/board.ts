import type { FlagTable, FlagValues } from '../../board/options/flag.ts';
import { type BoardOptions, OPTION_GROUPS } from '../../board/options/index.ts';
import { HEADINGS, type OptionTable } from '../../board/options/option.ts';
import type { FlagGroup } from '../flag-group.ts';

/** What the board is made of: the flags of its options. Tools that start boards of their own take these too. */
export const BOARD_FLAGS: readonly FlagGroup[] = HEADINGS.flatMap((heading) =>
  OPTION_GROUPS.filter((group) => group.heading === heading).map(({ options }) => flagGroupOf(heading, options)),
);

function flagGroupOf(title: string, options: OptionTable): FlagGroup {
  const flags: FlagTable = Object.assign({}, ...Object.values(options).map((option) => option.flags));
  return { title, flags, options: (values) => optionsFrom(options, values) };
}

function optionsFrom(options: OptionTable, values: FlagValues<FlagTable>): BoardOptions {
  const entries = Object.entries(options).map(([name, option]) => [name, option.fromFlags?.(values, values)]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}
