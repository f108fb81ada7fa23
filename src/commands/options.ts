import type { ByteString } from '../../lib/bytes.ts';

export interface Options {
  /** The letters given, in order. */
  readonly letters: string;
  readonly operands: readonly ByteString[];
}

/** Splits leading `-a -bc` from what follows them. Undefined if a letter is not one of `known`. */
export function splitOptions(args: readonly ByteString[], known: string): Options | undefined {
  let letters = '';
  let count = 0;
  for (const arg of args) {
    if (!arg.startsWith('-')) break;
    count++;
    if (arg === '--' && known.includes('-')) break;
    letters += arg.slice(1);
  }
  if (letters && [...letters].some((letter) => !known.includes(letter))) return undefined;
  return { letters, operands: count ? args.slice(count) : args };
}
