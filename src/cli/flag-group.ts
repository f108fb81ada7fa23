import type { InferredOptionTypes, Options } from 'yargs';
import { BoardError } from '../../lib/errors.ts';
import type { Assembly } from '../board/assembly.ts';
import type { EarlierStage } from '../board/life-cycle.ts';
import type { BoardOptions } from '../board/options/index.ts';
import type { RunEnded } from '../shell/ending.ts';
import type { HostPort } from './host-port.ts';

export type FlagTable = Readonly<Record<string, Options>>;
export type FlagValues<T extends FlagTable> = InferredOptionTypes<T>;

/** What a group of flags adds to a run of the board. */
export interface Attachment {
  readonly earlierStage?: EarlierStage;
  /** Called for each ending that the firmware causes, before a reset restarts the board. */
  ended?(ending: RunEnded): void;
  /** Called once at every kind of exit. Synchronous, since it also runs on a signal. */
  close?(): void;
}

/** Related flags, under one heading of `--help`, with what they do. A bad value throws a `BoardError`. */
export interface FlagGroup<T extends FlagTable = FlagTable> {
  readonly title: string;
  readonly flags: T;
  options?(values: FlagValues<T>): BoardOptions;
  /** A console to use in place of standard input and output, if the flags ask for one. */
  port?(values: FlagValues<T>): Promise<HostPort> | undefined;
  /** Runs once the board is put together, before its firmware starts. */
  attach?(values: FlagValues<T>, board: Assembly, port: HostPort): Attachment | Promise<Attachment>;
}

export function defineFlags<const T extends FlagTable>(group: FlagGroup<T>): FlagGroup {
  return group as unknown as FlagGroup;
}

/** A flag that takes one value. Given twice, the last one counts. */
export function valueFlag(describe: string, alias?: string) {
  const last = (value: string | string[]): string => [value].flat().at(-1) ?? '';
  return { type: 'string', requiresArg: true, coerce: last, describe, ...(alias && { alias }) } as const;
}

/** A flag that takes one value, and may be repeated. */
export function repeatedFlag(describe: string) {
  const all = (value: string | string[]): string[] => [value].flat();
  return { type: 'string', requiresArg: true, coerce: all, describe } as const;
}

export function switchFlag(describe: string, alias?: string) {
  return { type: 'boolean', describe, ...(alias && { alias }) } as const;
}

/** A flag that takes a whole number, in decimal or with `0x`. */
export function integerFlag(name: string, describe: string) {
  const flag = valueFlag(describe);
  const coerce = (value: string | string[]): number => {
    const text = flag.coerce(value);
    if (/^(\d{1,15}|0x[\da-f]{1,13})$/i.test(text)) return Number(text);
    throw new BoardError(`--${name} takes a whole number, not '${text}'`);
  };
  return { ...flag, coerce } as const;
}
