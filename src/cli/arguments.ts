// This is yargs's own parser. The rest of yargs takes longer to load than a board to start, so only the help uses it.
import parser from 'yargs-parser';
import { BoardError } from '../../lib/errors.ts';
import type { FlagTable, FlagValues } from '../board/options/flag.ts';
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
  const ofType = (type: string): string[] => [...flags.keys()].filter((name) => flags.get(name)?.type === type);
  const { argv, error } = parser.detailed([...args], {
    configuration: CONFIGURATION,
    boolean: ofType('boolean'),
    string: ofType('string'),
    narg: Object.fromEntries([...flags].flatMap(([name, { requiresArg }]) => (requiresArg ? [[name, 1]] : []))),
    alias: Object.fromEntries([...flags].flatMap(([name, { alias }]) => (alias ? [[name, [alias].flat()]] : []))),
  });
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

export function boardOptions(groups: readonly FlagGroup[], { values }: Arguments): BoardOptions {
  return Object.assign({}, ...groups.map((group) => group.options?.(values)));
}
