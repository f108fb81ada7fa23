// Finds environments in a flash or disk image whose layout nobody has told us. Start here.
//
// A copy of an environment has no magic number, and does not say how long it is:
//
//   CRC-32 | flag byte, if redundant | name=value NUL ... name=value NUL | NUL | padding
//
// Its only proof is a size for which the CRC comes out right. Trying every size at every offset would take for ever,
// so the search narrows in stages:
//
//   copies.ts      moves a window over the image
//   candidates.ts  finds `name=` in the window, and proposes the places before it where a header could be
//   evidence.ts    judges how much each place looks like a copy, and so which sizes are worth trying there
//   verifier.ts    tries those sizes (sizes.ts) within a budget of work, and keeps the results
//   survey.ts      pairs the copies into environments
import { MiB } from '../../../lib/numbers.ts';
import { MAX_ENV_SIZE } from '../location.ts';
import { CandidateSearch, LOOK_BACK } from './candidates.ts';
import type { Sightings, Source } from './sightings.ts';
import { Verifier } from './verifier.ts';

/** How much of the image is searched between two reports of progress. */
const PART_SIZE = 16 * MiB;

/** Reads the image once, in constant memory. After each part it yields how many bytes it has searched. */
export function* scanCopies(source: Source): Generator<number, Sightings> {
  const verifier = new Verifier();
  const search = new CandidateSearch(verifier);
  // A copy whose first `=` is in a part may begin a little before that part, and end long after it.
  const window = new SlidingWindow(source, LOOK_BACK + PART_SIZE + MAX_ENV_SIZE);
  for (let partStart = 0; partStart < source.size; partStart += PART_SIZE) {
    const partEnd = Math.min(partStart + PART_SIZE, source.size);
    const windowStart = Math.max(0, partStart - LOOK_BACK);
    const bytes = window.moveTo(windowStart);
    search.searchPart({ bytes, windowStart, from: partStart - windowStart, to: partEnd - windowStart });
    yield partEnd;
  }
  return verifier.sightings;
}

/** A stretch of an image that moves only forwards, so that no byte is read twice. */
class SlidingWindow {
  readonly #buffer: Buffer;
  #start = 0;
  #length = 0;

  constructor(
    private readonly source: Source,
    capacity: number,
  ) {
    this.#buffer = Buffer.allocUnsafe(Math.min(source.size, capacity));
  }

  /** The bytes from `start` on, as many as fit. They are valid until the next move. */
  moveTo(start: number): Buffer {
    const dropped = start - this.#start;
    const kept = this.#length - dropped;
    this.#buffer.copyWithin(0, dropped, this.#length);
    this.#start = start;
    this.#length = Math.min(this.#buffer.length, this.source.size - start);
    this.source.read(start + kept, this.#buffer.subarray(kept, this.#length));
    return this.#buffer.subarray(0, this.#length);
  }
}
