import { isFilledWith } from '../../../lib/bytes.ts';
import { HEADER_SIZE } from '../image.ts';
import { type Evidence, MODEST_SIZE, ROUND_UNIT, sizesToTry } from './evidence.ts';
import { type GoodCopy, SCANNED_HEADERS, type Sighting } from './sightings.ts';
import { countTidyVariables, EQUALS, followText, hasBinary, isAllZero, isNameByte, paddingEnd } from './text.ts';
import type { Verifier } from './verifier.ts';

/** How far before its first `=` a copy can start. */
export const LOOK_BACK = 256;
/** A header that follows so many bytes of text is taken for a part of that text. */
const TEXT_CONTEXT = 8;

/** A part of an image, within a window that also holds what is around it. */
export interface Part {
  readonly bytes: Buffer;
  /** The offset of `bytes` in the image. Every other position in this file is an index into `bytes`. */
  readonly windowStart: number;
  readonly from: number;
  readonly to: number;
}

/** A run of NUL-separated entries that begins with `name=`. */
interface TextRun {
  readonly firstEquals: number;
  readonly end: number;
  /** It ends in an empty entry, as the variables of a copy do. */
  readonly complete: boolean;
  readonly paddingEnd: number;
}

/** Finds the places where a copy may begin, and has the verifier try each. */
export class CandidateSearch {
  #bytes: Buffer = Buffer.alloc(0);
  #windowStart = 0;

  constructor(private readonly verifier: Verifier) {}

  searchPart({ bytes, windowStart, from, to }: Part): void {
    if (isFilledWith(bytes.subarray(from, to), 0)) return;
    this.#bytes = bytes;
    this.#windowStart = windowStart;
    // A copy that was found in an earlier part can reach into this one.
    const unclaimed = Math.max(from, this.verifier.endOfGoodCopies - windowStart);
    this.#searchText(unclaimed, to);
    for (let at = from; at < to; at += ROUND_UNIT) this.#tryEmptyCopy(at);
  }

  /** Goes from one `=` to the next, which the runtime finds much faster than a loop over the bytes could. */
  #searchText(from: number, to: number): void {
    const part = this.#bytes.subarray(0, to);
    let run: TextRun | undefined;
    let next = from;
    for (;;) {
      const equals = part.indexOf(EQUALS, next);
      if (equals < 0) return;
      next = equals + 1;
      if (!isNameByte(part[equals - 1])) {
        while (part[next] === EQUALS) next++;
        continue;
      }
      if (!run || equals >= run.end) run = this.#followRun(equals);
      if (!run.complete) {
        next = run.end;
        continue;
      }
      // Other text can run straight into a copy, so any `=` of a run may be the first of a copy.
      const copy = this.#tryHeadersBefore(equals, run);
      if (copy) next = copy.offset + copy.size - this.#windowStart;
    }
  }

  #followRun(firstEquals: number): TextRun {
    const { end, complete } = followText(this.#bytes, firstEquals);
    return { firstEquals, end, complete, paddingEnd: complete ? paddingEnd(this.#bytes, end) : end };
  }

  /** A header may itself end in letters, so the first name can start at any of the letters before its `=`. */
  #tryHeadersBefore(equals: number, run: TextRun): GoodCopy | undefined {
    let damaged: Sighting | undefined;
    for (let nameStart = this.#longestNameStart(equals); nameStart < equals; nameStart++) {
      for (const header of SCANNED_HEADERS) {
        const at = nameStart - HEADER_SIZE[header];
        if (at < 0) continue;
        const evidence = this.#gatherEvidence(at, nameStart, run);
        if (!evidence) continue;

        const offset = this.#windowStart + at;
        const sizes = sizesToTry(evidence);
        const copy = this.verifier.findCopy(this.#bytes, at, { offset, header, smallest: run.end - at, sizes });
        if (copy) return copy;
        // All but the CRC speaks for a copy here, so it is a damaged one, unless a later place proves good.
        const variables = evidence.tidyVariables;
        if (sizes.likely && variables > 0) damaged ??= { offset, header, variables };
      }
    }
    if (damaged) this.verifier.recordDamaged(damaged);
    return undefined;
  }

  #longestNameStart(equals: number): number {
    const earliest = Math.max(0, equals - LOOK_BACK + HEADER_SIZE.flagged);
    let start = equals;
    while (start > earliest && isNameByte(this.#bytes[start - 1])) start--;
    return start;
  }

  /** For a header that lies from `at` to `nameStart`. Undefined if the place is not worth a checksum. */
  #gatherEvidence(at: number, nameStart: number, run: TextRun): Evidence | undefined {
    const bytes = this.#bytes;
    const roundOffset = (this.#windowStart + at) % ROUND_UNIT === 0;
    const binaryHeader = hasBinary(bytes, at, nameStart);
    const paddedSize = run.paddingEnd - at;
    // A program's table of strings can go on for megabytes, so a long run needs both signs.
    if (run.end - at > MODEST_SIZE && !(roundOffset && binaryHeader)) return undefined;
    if (roundOffset || binaryHeader) {
      return { roundOffset, binaryHeader, paddedSize, tidyVariables: countTidyVariables(bytes, nameStart, run.end) };
    }
    // Neither sign. A CRC can look like text by chance, but so does every word in the middle of a text.
    if (paddedSize < ROUND_UNIT) return undefined;
    const isAmidText = run.firstEquals < at && !hasBinary(bytes, Math.max(0, at - TEXT_CONTEXT), at);
    return isAmidText ? undefined : { roundOffset, binaryHeader, paddedSize, tidyVariables: 0 };
  }

  /** A copy without variables has no `=` to be found by: it is a header at a round offset, and then only padding. */
  #tryEmptyCopy(at: number): void {
    const bytes = this.#bytes;
    const nulFollowsHeader = bytes[at + HEADER_SIZE.flagged] === 0 || bytes[at + HEADER_SIZE.plain] === 0;
    if (!nulFollowsHeader || at + ROUND_UNIT > bytes.length) return;
    // Zeros are blank space, not a CRC.
    if (isAllZero(bytes, at, at + HEADER_SIZE.plain)) return;
    const paddedSize = paddingEnd(bytes, at + HEADER_SIZE.flagged + 1) - at;
    if (paddedSize < ROUND_UNIT) return;

    const offset = this.#windowStart + at;
    const sizes = { largest: paddedSize, everySizeTo: 0, likely: false };
    for (const header of SCANNED_HEADERS) {
      const smallest = HEADER_SIZE[header];
      if (bytes[at + smallest] !== 0) continue;
      if (this.verifier.findCopy(bytes, at, { offset, header, smallest, sizes })) return;
    }
  }
}
