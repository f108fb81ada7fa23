import type { ByteString } from '../bytes.ts';
import { BoardError } from '../errors.ts';
import type { Chain, Loop } from './program.ts';

export const NO_MATCH = -1;
const MAX_STEPS = 4_000_000;

/** Where each group began, and how long it was when it last closed. */
export interface Captures {
  readonly starts: number[];
  readonly lengths: number[];
}

/** Matches chains against one text. Each loop is worked out once for each position, so nothing grows exponentially. */
export class Search {
  readonly #stops = new Map<Loop, Map<number, number>>();
  #steps = 0;

  constructor(private readonly text: ByteString) {}

  /** Where `chain` ends if it begins at `from`, or `NO_MATCH`. */
  follow(chain: Chain, from: number, captures?: Captures): number {
    let at = from;
    for (let instruction = chain; instruction && at !== NO_MATCH; instruction = instruction.next) {
      if (++this.#steps > MAX_STEPS) {
        throw new BoardError('## Error: the regular expression is too costly for this text');
      }
      switch (instruction.kind) {
        case 'byte':
          at = at < this.text.length && instruction.set[this.text.charCodeAt(at)] ? at + 1 : NO_MATCH;
          break;
        case 'start':
        case 'end':
          if (at !== (instruction.kind === 'start' ? 0 : this.text.length)) at = NO_MATCH;
          break;
        case 'open':
          if (captures) captures.starts[instruction.group] = at;
          break;
        case 'close':
          if (captures) captures.lengths[instruction.group] = at - (captures.starts[instruction.group] ?? at);
          break;
        case 'either':
          at = this.#first(instruction.chains, at, captures);
          break;
        case 'loop':
          if (instruction.atLeastOnce) at = this.follow(instruction.body, at, captures);
          if (at !== NO_MATCH) at = Math.max(at, this.#stop(instruction, at));
      }
    }
    return at;
  }

  #first(chains: readonly Chain[], from: number, captures: Captures | undefined): number {
    for (const chain of chains) {
      const end = this.follow(chain, from, captures);
      if (end !== NO_MATCH) return end;
    }
    return NO_MATCH;
  }

  /** The last end of a turn from which the rest of the chain matches; for a lazy loop the first, or else the very last. */
  #stop(loop: Loop, from: number): number {
    const known = this.#stops.get(loop) ?? new Map<number, number>();
    this.#stops.set(loop, known);
    const turns: number[] = [];
    let at = from;
    while (!known.has(at)) {
      const end = this.follow(loop.body, at);
      if (end <= at) break;
      turns.push(at);
      at = end;
    }
    let stop = known.get(at) ?? (loop.lazy ? at : NO_MATCH);
    for (const start of turns.reverse()) {
      if ((loop.lazy || stop === NO_MATCH) && this.follow(loop.next, at) !== NO_MATCH) stop = at;
      known.set(start, stop);
      at = start;
    }
    return stop;
  }
}
