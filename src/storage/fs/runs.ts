import type { Volume } from '../block/volume.ts';
import type { OpenFile } from './filesystem.ts';

/** A stretch of a file that lies in one piece on the volume. All in bytes. */
export interface Run {
  readonly fileOffset: number;
  readonly volumeOffset: number;
  readonly length: number;
}

/** A file made of `runs`, which are sorted by file offset and do not overlap. What no run covers reads as zeros. */
export function openRuns(volume: Volume, size: number, runs: readonly Run[]): OpenFile {
  const joined = joinAdjacent(runs);
  return {
    size,
    read(offset, into) {
      let filled = 0;
      for (let index = firstEndingAfter(joined, offset); ; index++) {
        const run = joined[index];
        if (!run) break;
        const start = Math.max(run.fileOffset - offset, 0);
        const end = Math.min(run.fileOffset + run.length - offset, into.length);
        if (start >= end) break;
        into.fill(0, filled, start);
        volume.read(run.volumeOffset + offset + start - run.fileOffset, into.subarray(start, end));
        filled = end;
      }
      into.fill(0, filled);
    },
  };
}

function joinAdjacent(runs: readonly Run[]): Run[] {
  const joined: Run[] = [];
  for (const run of runs) {
    const last = joined.at(-1);
    if (last && continues(last, run)) {
      joined[joined.length - 1] = { ...last, length: last.length + run.length };
    } else if (run.length > 0) {
      joined.push(run);
    }
  }
  return joined;
}

function continues(run: Run, next: Run): boolean {
  return run.fileOffset + run.length === next.fileOffset && run.volumeOffset + run.length === next.volumeOffset;
}

function firstEndingAfter(runs: readonly Run[], offset: number): number {
  let low = 0;
  let high = runs.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    const run = runs[middle];
    if (run && run.fileOffset + run.length <= offset) low = middle + 1;
    else high = middle;
  }
  return low;
}
