// This is yargs's own parser. The rest of yargs takes longer to load than a board to start, so only the help uses it.
import parser from 'yargs-parser';
import { BoardError } from '../../lib/errors.ts';
import type { Flag, FlagTable, FlagValues } from '../board/options/flag.ts';
import type { BoardOptions } from '../board/options/index.ts';
import type { FlagGroup } from './flag-group.ts';
import { allGroups, type Syntax } from './syntax.ts';

export interface Arguments {
  readonly values: FlagValues<FlagTable>;
  readonly operands: string[];
}

const CONFIGURATION = {
  'boolean-negation': false,
  'camel-case-expansion': false,
  'dot-notation': false,
  'parse-numbers': false,
  'parse-positional-numbers': false,
  'strip-aliased': true,
};

export function parseArguments(syntax: Syntax, args: readonly string[]): Arguments {
  const flags = new Map(allGroups(syntax).flatMap((group) => Object.entries(group.flags)));
  const { argv, error } = parser.detailed([...args], parserOptions(flags));
  const dashed = (name: string): string => (name.length > 1 || args.includes(`--${name}`) ? `--${name}` : `-${name}`);
  if (error) {
    const explain = (_: string, name: string): string => `${dashed(name)} needs a value`;
    throw new BoardError(error.message.replace(/^Not enough arguments following: (.+)/, explain));
  }
  const { _: operands, ...values } = argv;
  for (const [name, given] of Object.entries(values)) {
    const flag = flags.get(name);
    if (!flag) throw new BoardError(`unknown flag ${dashed(name)}; see sandbox --help`);
    values[name] = flag.coerce ? flag.coerce(given) : given;
    if (flag.choices && !flag.choices.includes(values[name])) {
      throw new BoardError(`--${name} cannot be '${values[name]}': choose one of ${flag.choices.join(', ')}`);
    }
  }
  return { values, operands: operands.map(String) };
}

function parserOptions(flags: ReadonlyMap<string, Flag>): parser.Options {
  const switches: string[] = [];
  const valued: string[] = [];
  const narg: Record<string, number> = {};
  const alias: Record<string, string[]> = {};
  for (const [name, flag] of flags) {
    if (flag.type === 'boolean') switches.push(name);
    else valued.push(name);
    if (flag.requiresArg) narg[name] = 1;
    if (flag.alias) alias[name] = [flag.alias];
  }
  return { configuration: CONFIGURATION, boolean: switches, string: valued, narg, alias };
}

export function boardOptions(groups: readonly FlagGroup[], { values }: Arguments): BoardOptions {
  return Object.assign({}, ...groups.map((group) => group.options?.(values)));
}
