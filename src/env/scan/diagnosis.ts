import { hex } from '../../../lib/numbers.ts';
import { type FoundEnvironment, presentCopies } from './survey.ts';

/** Where someone looks for one copy. */
export interface ExpectedCopy {
  /** Negative counts from the end. */
  readonly offset: number;
  /** The partition or file that `offset` counts from, if that is not the whole image. Its start is unknown. */
  readonly within?: string | undefined;
}

export interface Expectation {
  readonly size: number;
  readonly redundant: boolean;
  readonly copies: readonly ExpectedCopy[];
}

export interface Diagnosis {
  /** The one that comes closest to what was expected. */
  readonly environment: FoundEnvironment;
  readonly problems: readonly string[];
  /** What must hold, and cannot be seen in the image, for the rest to be right. */
  readonly assumptions: readonly string[];
}

const PARTITION_ALIGNMENT = 512;

export const showHex = (value: number): string => `${value < 0 ? '-' : ''}0x${hex(Math.abs(value))}`;

/** Undefined if there is no environment to compare with. */
export function diagnose(
  expected: Expectation,
  environments: readonly FoundEnvironment[],
  imageSize: number,
): Diagnosis | undefined {
  const diagnoses = environments.map((environment) => {
    const { problems, assumptions } = compareOffsets(expected.copies, environment, imageSize);
    return { environment, problems: [...problems, ...compareFormat(expected, environment)], assumptions };
  });
  return diagnoses.sort(
    (a, b) => a.problems.length - b.problems.length || a.assumptions.length - b.assumptions.length,
  )[0];
}

function compareFormat({ size, redundant }: Expectation, found: FoundEnvironment): string[] {
  const problems = size === found.size ? [] : [`the size is ${showHex(found.size)}, not ${showHex(size)}`];
  if (hex(size) === String(found.size)) problems[0] += ' (a size is read as hexadecimal even without 0x)';
  if (redundant === found.redundant) return problems;
  const redundancy = redundant
    ? 'the environment is a single copy without a flag byte, not a redundant pair'
    : 'the environment is redundant, with a flag byte after its CRC, not a single copy';
  return [...problems, redundancy];
}

function compareOffsets(
  copies: readonly ExpectedCopy[],
  found: FoundEnvironment,
  imageSize: number,
): Omit<Diagnosis, 'environment'> {
  const present = presentCopies(found).map(({ offset }) => offset);
  const wanted = copies.map(({ offset, within }) => ({ within, at: offset < 0 ? imageSize + offset : offset, offset }));
  wanted.sort((a, b) => a.at - b.at);
  const right = wanted.filter(({ at, within }, index) => {
    // An offset within a partition can meet the other copy by chance, so it must meet its own.
    if (within !== undefined) return present[index] === at;
    const repeated = wanted[index - 1]?.at === at;
    return present.includes(at) && !repeated;
  });
  const unseen = present.filter((offset) => !right.some(({ at }) => at === offset));
  const astray = wanted.filter((copy) => !right.includes(copy));

  // Where each partition must start in the image for the offsets within it to be right.
  const starts = new Map(right.map(({ within }) => [within, 0]));
  const problems: string[] = [];
  // A copy that was never written leaves no trace, so more places than copies is no fault.
  for (const [index, actual] of unseen.entries()) {
    const copy = astray[index];
    if (!copy) break;
    const { within, offset } = copy;
    const start = actual - offset;
    const fits = start >= 0 && start % PARTITION_ALIGNMENT === 0 && (starts.get(within) ?? start) === start;
    if (within !== undefined && fits) starts.set(within, start);
    else problems.push(`the offset is ${showHex(actual)}, not ${showHex(offset)}`);
  }
  const assumptions = [...starts]
    .filter(([, start]) => start !== 0)
    .map(([within, start]) => `the offset is right only if ${within} starts at ${showHex(start)} of the image`);
  return { problems, assumptions };
}

/** The lines of a fw_env.config. Only two lines make fw_printenv expect a flag byte, so a lone copy is named twice. */
export function configLines({ size, redundant, copies }: FoundEnvironment, device: string): string[] {
  const lines = copies.map(({ offset }) => `${device} ${showHex(offset)} ${showHex(size)}`);
  return redundant && lines.length === 1 ? [...lines, ...lines] : lines;
}
