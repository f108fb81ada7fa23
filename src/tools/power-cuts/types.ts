import type { Board, Operation, ScriptLine } from '../../api/types.ts';

export interface SweepOptions {
  /** What the power is cut in: commands, or a function that drives the board that it is given. */
  readonly run: string | ((board: Board) => unknown);
  /**
   * What must hold when the power returns. Commands must end with status 0. A function must not throw, nor return
   * `false`. Give this or `checkBoot`.
   */
  readonly check?: string | ((board: Board) => unknown) | undefined;
  /** Requires that the board reaches a kernel, through resets if need be. */
  readonly checkBoot?: boolean | undefined;
  /** Also loses some of a disk's writes since its last flush, while later ones are kept. */
  readonly reorder?: boolean | undefined;
  /** Picks the tears that are left to chance. The same seed gives the same cuts. 1 unless given. */
  readonly seed?: number | undefined;
  /** Tries only one part of the cuts: `index` goes from 1 to `count`. */
  readonly shard?: { readonly index: number; readonly count: number } | undefined;
  /**
   * The most threads to use; one for each core unless given. Only a long sweep starts any, and only if the board is
   * given as options and nothing in the sweep is a function.
   */
  readonly jobs?: number | undefined;
  onProgress?(done: number, total: number): void;
}

export interface SweepResult {
  /** How many cuts were tried. */
  readonly cuts: number;
  /** By ascending number. */
  readonly failures: CutFailure[];
}

/** One way to lose the power. */
export interface Cut {
  /** Its number in the whole sweep, counted from 1. */
  readonly cut: number;
  /** The command that was writing, after expansion. It is empty if none was. */
  readonly command: string;
  /** Where that command stands, then the `run` or `source` that led there, and so on outwards. */
  readonly stack: readonly ScriptLine[];
  /** The name of what was being written. */
  readonly medium: string;
  readonly operation: Operation;
  /** In bytes from the start of the medium. */
  readonly address: number;
  readonly length: number;
  /** What the cut left of the operation, in words. */
  readonly damage: string;
}

export interface CutFailure extends Cut {
  /** Why the check failed. */
  readonly reason: string;
  /** The end of what the board printed once the power had returned. */
  readonly output: string;
}
