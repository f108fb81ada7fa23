// A command declares its flags, each with its line of help:
//
//   usage: '[-f] [-s <size>] <name>',
//   flags: letters({ '-f': 'even if it is read-only', '-s <size>': 'the size of the buffer' }),
//   run(firmware, [name], { flags }) { ... flags.has('-f') ... flags.value('-s') ... },
//
// The dispatcher takes the flags off and gives `run` the operands, or prints the usage if a flag is bad. `minArgs` and
// `maxArgs` count the flags too. U-Boot has no one way to read flags, so pick the habit that the command has there:
// `letters`, `words`, `wordAt` or `withMode`. A command with a habit all its own implements `FlagSyntax`.
import type { ByteString } from '../../lib/bytes.ts';

/** Each flag, with `<its value>` if it takes one, and what it does. */
export type FlagHelp = Readonly<Record<string, string>>;

export interface GivenFlag {
  readonly name: string;
  readonly value?: ByteString | undefined;
}

/** The flags of one call. */
export class Flags {
  constructor(
    /** In the order given, repeats included. */
    readonly given: readonly GivenFlag[],
  ) {}

  has(name: string): boolean {
    return this.given.length > 0 && this.given.some((flag) => flag.name === name);
  }

  /** The last value that the flag was given. */
  value(name: string): ByteString | undefined {
    return this.given.findLast((flag) => flag.name === name && flag.value !== undefined)?.value;
  }

  /** Those of `names` that were given, in the order given, repeats included. */
  among(...names: string[]): string[] {
    return this.given.map(({ name }) => name).filter((name) => names.includes(name));
  }
}

export const NO_FLAGS = new Flags([]);

export interface SplitArguments {
  readonly flags: Flags;
  readonly operands: readonly ByteString[];
}

/** The flags that a command has, and how it reads them. */
export interface FlagSyntax {
  readonly help: readonly FlagHelp[];
  /** Undefined if the arguments do not fit the syntax. */
  split(args: readonly ByteString[]): SplitArguments | undefined;
}

/**
 * Letters before the operands, apart or in bundles: `-a -bc`. An unknown letter is bad. A lone `-` passes as a flag.
 * A value is the word after the bundle, and a letter takes one only the first time. `--` ends the flags, if declared.
 */
export function letters(help: FlagHelp): FlagSyntax {
  const takesValue = valueTable(help);
  return leading(help, (word, rest, given) => {
    if (word === '--' && takesValue.has(word)) return 'last';
    if (word === '-') given.push({ name: word });
    for (const letter of word.slice(1)) {
      const name = `-${letter}`;
      if (!takesValue.has(name)) return 'bad';
      const wantsValue = takesValue.get(name) && !given.some((flag) => flag.name === name);
      if (wantsValue && rest.length === 0) return 'bad';
      given.push({ name, value: wantsValue ? rest.shift() : undefined });
    }
    return 'taken';
  });
}

/** Whole words before the operands: `-nv -guid <guid>`. Any other word there that begins with `-` is bad. */
export function words(help: FlagHelp): FlagSyntax {
  const takesValue = valueTable(help);
  return leading(help, (name, rest, given) => {
    if (!takesValue.has(name)) return 'bad';
    const wantsValue = takesValue.get(name);
    if (wantsValue && rest.length === 0) return 'bad';
    given.push({ name, value: wantsValue ? rest.shift() : undefined });
    return 'taken';
  });
}

/**
 * One whole word, as the argument at `index` (from 0). Whatever else is there is an operand, so nothing is bad.
 * With `byPrefix`, the word need only begin with the flag.
 */
export function wordAt(index: number, help: FlagHelp, { byPrefix = false } = {}): FlagSyntax {
  const names = Object.keys(help);
  return {
    help: [help],
    split(args) {
      const word = args[index];
      if (word === undefined || !isDashed(word)) return { flags: NO_FLAGS, operands: args };
      const name = names.find((known) => (byPrefix ? word.startsWith(known) : word === known));
      if (name === undefined) return { flags: NO_FLAGS, operands: args };
      return { flags: new Flags([{ name }]), operands: args.toSpliced(index, 1) };
    },
  };
}

/** A first word that gives the command other flags, as in `setenv -e`. */
export interface Mode {
  readonly name: string;
  readonly help: string;
  readonly flags: FlagSyntax;
}

/** The `usual` flags, unless the first argument is the mode's name. That name then counts as a given flag. */
export function withMode(usual: FlagSyntax, mode: Mode): FlagSyntax {
  return {
    help: [...usual.help, { [mode.name]: mode.help }, ...mode.flags.help],
    split(args) {
      if (args[0] !== mode.name) return usual.split(args);
      const inMode = mode.flags.split(args.slice(1));
      if (!inMode) return undefined;
      return { flags: new Flags([{ name: mode.name }, ...inMode.flags.given]), operands: inMode.operands };
    },
  };
}

/** The lines that `help` prints for the flags. */
export function flagLines({ help }: FlagSyntax): string[] {
  return help.flatMap((group) => Object.entries(group)).map(([form, text]) => `${nameOf(form)}  ${text}`);
}

function isDashed(word: ByteString | undefined): boolean {
  return word?.[0] === '-';
}

function nameOf(form: string): string {
  return form.replace(/ ?<.*/, '');
}

/** Whether each flag takes a value, by name. */
function valueTable(help: FlagHelp): ReadonlyMap<string, boolean> {
  return new Map(Object.keys(help).map((form) => [nameOf(form), form.includes('<')]));
}

/** Adds the flags in `word` to `given`, and takes their values off the front of `rest`. */
type WordReader = (word: ByteString, rest: ByteString[], given: GivenFlag[]) => 'taken' | 'last' | 'bad';

/** Flags that come before the operands, in words that begin with `-`. */
function leading(help: FlagHelp, read: WordReader): FlagSyntax {
  return {
    help: [help],
    split(args) {
      if (!isDashed(args[0])) return { flags: NO_FLAGS, operands: args };
      const given: GivenFlag[] = [];
      const rest = [...args];
      while (isDashed(rest[0])) {
        const verdict = read(rest.shift() ?? '', rest, given);
        if (verdict === 'bad') return undefined;
        if (verdict === 'last') break;
      }
      return { flags: new Flags(given), operands: rest };
    },
  };
}
