import type { Assembly } from '../board/assembly.ts';
import type { EarlierStage } from '../board/life-cycle.ts';
import type { FlagTable, FlagValues } from '../board/options/flag.ts';
import type { BoardOptions } from '../board/options/index.ts';
import type { RunEnded } from '../shell/ending.ts';
import type { HostPort } from './host-port.ts';

/** What a group of flags adds to a run of the board. */
export interface Attachment {
  readonly earlierStage?: EarlierStage;
  /** Called for each ending that the firmware causes, before a reset restarts the board. */
  ended?(ending: RunEnded): void;
  /** Called once at every kind of exit. Synchronous, since it also runs on a signal. */
  close?(): void;
}

/** A board that is put together and has not started, with its console. */
export interface PreparedRun {
  readonly board: Assembly;
  /** What the board was made from. */
  readonly options: BoardOptions;
  readonly port: HostPort;
}

/** Related flags, under one heading of `--help`, with what they do. A bad value throws a `BoardError`. */
export interface FlagGroup<T extends FlagTable = FlagTable> {
  readonly title: string;
  readonly flags: T;
  options?(values: FlagValues<T>): BoardOptions;
  /** A console to use in place of standard input and output, if the flags ask for one. */
  port?(values: FlagValues<T>): Promise<HostPort> | undefined;
  /** Runs once the board is put together, before its firmware starts. */
  attach?(values: FlagValues<T>, run: PreparedRun): Attachment | Promise<Attachment>;
}

export function defineFlags<const T extends FlagTable>(group: FlagGroup<T>): FlagGroup {
  return group as unknown as FlagGroup;
}
