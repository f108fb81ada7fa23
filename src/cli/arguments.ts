import yargs, { type Argv } from 'yargs';
import { BoardError } from '../../lib/errors.ts';
import type { BoardOptions } from '../board/options/index.ts';
import type { FlagGroup, FlagTable, FlagValues } from './flag-group.ts';

export interface Syntax {
  readonly usage: string;
  readonly tools?: readonly { readonly name: string; readonly summary: string }[];
  readonly groups: readonly FlagGroup[];
  readonly examples: readonly (readonly [commandLine: string, explanation: string])[];
}

export interface Arguments {
  readonly values: FlagValues<FlagTable>;
  readonly operands: string[];
}

const GENERAL: FlagGroup = {
  title: 'General',
  flags: {
    help: { type: 'boolean', alias: 'h', describe: 'Show this help' },
    version: { type: 'boolean', describe: 'Show the version' },
  },
};

function parserFor({ usage, groups, examples }: Syntax, args: readonly string[]) {
  const parser = yargs([...args])
    .scriptName('sandbox')
    .usage(usage)
    .locale('en')
    .help(false)
    .version(false)
    .strictOptions()
    .parserConfiguration({
      'boolean-negation': false,
      'camel-case-expansion': false,
      'dot-notation': false,
      'parse-numbers': false,
      'parse-positional-numbers': false,
    })
    .fail((message, error) => {
      throw new BoardError(explain(message ?? error.message, args));
    });
  for (const { title, flags } of [...groups, GENERAL]) {
    parser.options(flags).group(Object.keys(flags), `${title}:`);
  }
  for (const [commandLine, explanation] of examples) parser.example(commandLine, explanation);
  return parser;
}

/** yargs names flags without their dashes, and spreads some complaints over several lines. */
function explain(message: string, args: readonly string[]): string {
  const dashed = (name: string): string => (name.length > 1 || args.includes(`--${name}`) ? `--${name}` : `-${name}`);
  return message
    .replace(/^Unknown arguments?: ([^,]+).*/s, (_, name) => `unknown flag ${dashed(name)}; see sandbox --help`)
    .replace(/^Not enough arguments following: (.+)/, (_, name) => `${dashed(name)} needs a value`)
    .replace(/^Invalid values:\s+Argument: (.+), Given: (.+), Choices: /, '--$1 cannot be $2: choose one of ')
    .replace(/\s*\n\s*/g, ' ');
}

export function parseArguments(syntax: Syntax, args: readonly string[]): Arguments {
  const parsed = parserFor(syntax, args).parseSync();
  return { values: parsed as Arguments['values'], operands: parsed._.map(String) };
}

/** yargs would take the second word of a tool's name for an argument, hence the no-break spaces. */
export async function helpText(syntax: Syntax, columns: number): Promise<string> {
  const parser = parserFor(syntax, []).wrap(columns) as Argv & { usageConfiguration(settings: object): void };
  parser.usageConfiguration({ 'hide-types': true });
  for (const { name, summary } of syntax.tools ?? []) parser.command(name.replaceAll(' ', '\u00a0'), summary);
  return (await parser.updateStrings({ 'Commands:': 'Tools, each with its own --help:' }).getHelp()).replaceAll(
    '\u00a0',
    ' ',
  );
}

export function boardOptions(groups: readonly FlagGroup[], { values }: Arguments): BoardOptions {
  return Object.assign({}, ...groups.map((group) => group.options?.(values)));
}
