import { KiB, MiB } from '../../../lib/numbers.ts';
import { HEADER_SIZE, readFlag } from '../image.ts';
import { MAX_ENV_SIZE } from '../location.ts';
import type { SizesToTry } from './evidence.ts';
import type { GoodCopy, ScannedHeader, Sighting, Sightings } from './sightings.ts';
import { SizeFinder } from './sizes.ts';
import { EQUALS, followText } from './text.ts';

// The budget, in bytes checksummed. It grows with the offset, so the time is linear however deceptive the image is.
const BUDGET_AT_START = 64 * MiB;
const BUDGET_PER_BYTE_SCANNED = 8;
/** What a candidate costs besides its checksums. */
const COST_PER_CANDIDATE = KiB;

/** Of each kind, good and damaged. */
const MAX_SIGHTINGS = 1000;

/** A place where a copy may begin. */
export interface Candidate {
  /** In the image. */
  readonly offset: number;
  readonly header: ScannedHeader;
  /** The size that holds just the header and the variables. */
  readonly smallest: number;
  readonly sizes: SizesToTry;
}

/** Checks candidates by their CRCs, and keeps the results of one scan. */
export class Verifier {
  readonly sightings: Sightings = { good: [], damaged: [], thorough: true };
  readonly #sizeFinder = new SizeFinder();
  /** Each account has the whole budget, so that a flood of unlikely places cannot crowd a likely one out. */
  readonly #spent = { likely: 0, unlikely: 0 };

  /** The offset in the image at which the last good copy ends. */
  get endOfGoodCopies(): number {
    return this.sightings.good.reduce((end, { offset, size }) => Math.max(end, offset + size), 0);
  }

  /** Records and returns the copy that begins at `at` of `window`, if one of the candidate's sizes makes its CRC right. */
  findCopy(window: Buffer, at: number, { offset, header, smallest, sizes }: Candidate): GoodCopy | undefined {
    const bytes = window.subarray(at, at + Math.min(sizes.largest, MAX_ENV_SIZE));
    if (smallest > bytes.length) return undefined;

    const account = sizes.likely ? 'likely' : 'unlikely';
    if (this.#spent[account] > BUDGET_AT_START + BUDGET_PER_BYTE_SCANNED * offset) {
      this.sightings.thorough = false;
      return undefined;
    }
    const headerSize = HEADER_SIZE[header];
    const match = this.#sizeFinder.find({ bytes, headerSize, smallest, everySizeTo: sizes.everySizeTo });
    this.#spent[account] += COST_PER_CANDIDATE + (match?.size ?? bytes.length);
    if (!match) return undefined;

    const variables = countVariables(bytes, headerSize);
    const copy = { offset, header, variables, flag: readFlag(bytes, header), ...match };
    this.#record(this.sightings.good, copy);
    return copy;
  }

  recordDamaged(sighting: Sighting): void {
    this.#record(this.sightings.damaged, sighting);
  }

  #record<T>(list: T[], sighting: T): void {
    if (list.length < MAX_SIGHTINGS) list.push(sighting);
    else this.sightings.thorough = false;
  }
}

function countVariables(copy: Buffer, headerSize: number): number {
  if (!copy[headerSize]) return 0;
  return followText(copy, copy.indexOf(EQUALS, headerSize)).variables;
}
