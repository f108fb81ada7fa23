import { KiB, MiB } from '../../../lib/numbers.ts';

/** People put an environment at a multiple of this, and make it at least this large. */
export const ROUND_UNIT = 256;
/** The largest size that is tried on weak evidence. */
export const MODEST_SIZE = 256 * KiB;
/** The largest size that is tried though it is not round. */
const MAX_ODD_SIZE = 64 * KiB;
/** The largest size that is tried beyond the padding. */
const MAX_UNPADDED_SIZE = MiB;

/** What speaks for a copy at one place. */
export interface Evidence {
  /** The offset is a multiple of `ROUND_UNIT`. */
  readonly roundOffset: boolean;
  /** The header has a byte that is not text, as most CRCs do. */
  readonly binaryHeader: boolean;
  /** From the header to the end of the padding. */
  readonly paddedSize: number;
  /** How many of the first entries look like variables that a person wrote. */
  readonly tidyVariables: number;
}

/** Which sizes to try at one place. */
export interface SizesToTry {
  readonly largest: number;
  /** Up to here every size, and above it only round ones. */
  readonly everySizeTo: number;
  /** The place has both a round offset and a binary header. */
  readonly likely: boolean;
}

/** Each size costs time, and is a chance for a CRC to be right by luck. So the weaker the evidence, the fewer sizes. */
export function sizesToTry(evidence: Evidence): SizesToTry {
  const { roundOffset, binaryHeader, paddedSize, tidyVariables } = evidence;
  const likely = roundOffset && binaryHeader;
  const plausible = roundOffset || binaryHeader;

  // A copy usually ends with its padding, or within it.
  let largest = likely || tidyVariables > 0 ? paddedSize : Math.min(paddedSize, MODEST_SIZE);
  // But fw_setenv leaves old bytes in place of padding, so with good evidence the sizes go on past it.
  if (likely && tidyVariables > 0) largest = Math.max(largest, MAX_UNPADDED_SIZE);
  else if (plausible && tidyVariables > 1) largest = Math.max(largest, MODEST_SIZE);

  const everySizeTo = plausible ? Math.min(paddedSize, MAX_ODD_SIZE) : 0;
  return { largest, everySizeTo, likely };
}
