import { BoardError } from '../../../lib/errors.ts';

/** A flag of the `sandbox` command whose value is a `T`. The members have the names that yargs gives them. */
export interface Flag<T = unknown> {
  readonly describe: string;
  readonly type: 'string' | 'boolean';
  readonly alias?: string | undefined;
  readonly requiresArg?: boolean;
  readonly choices?: readonly string[];
  /** Turns what was typed into the value. A flag that was given more than once arrives as an array. */
  coerce?(typed: string | string[]): T;
}

export type FlagTable = Readonly<Record<string, Flag>>;

/** A flag that was not given is undefined. */
export type FlagValues<Table extends FlagTable> = {
  readonly [Name in keyof Table]: (Table[Name] extends Flag<infer T> ? T : never) | undefined;
};

function lastOf(typed: string | string[]): string {
  return [typed].flat().at(-1) ?? '';
}

export function switchFlag(describe: string, alias?: string): Flag<boolean> {
  return { type: 'boolean', describe, alias };
}

/** A flag that takes one value. Given twice, the last one counts. */
export function valueFlag(describe: string, alias?: string): Flag<string> {
  return { type: 'string', requiresArg: true, coerce: lastOf, describe, alias };
}

/** The same, but the parser refuses any value other than these. */
export function choiceFlag<T extends string>(choices: readonly T[], describe: string, alias?: string): Flag<T> {
  return { ...valueFlag(describe, alias), choices, coerce: (typed) => lastOf(typed) as T };
}

/** A flag that takes one value, and may be repeated. */
export function repeatedFlag(describe: string): Flag<string[]> {
  return { ...valueFlag(describe), coerce: (typed) => [typed].flat() };
}

/** A flag that takes a whole number, in decimal or with `0x`. */
export function integerFlag(name: string, describe: string): Flag<number> {
  const coerce = (typed: string | string[]): number => {
    const text = lastOf(typed);
    if (/^(\d{1,15}|0x[\da-f]{1,13})$/i.test(text)) return Number(text);
    throw new BoardError(`--${name} takes a whole number, not '${text}'`);
  };
  return { ...valueFlag(describe), coerce };
}
