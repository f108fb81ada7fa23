import { attempt, BoardError } from '../../../lib/errors.ts';
import { alignDown, formatSize } from '../../../lib/numbers.ts';
import { type FwEnvLine, parseFwEnvConfig } from '../../env/fw-env-config.ts';
import { configLines, type Diagnosis, diagnose, showHex } from '../../env/scan/diagnosis.ts';
import type { FoundCopy, FoundEnvironment } from '../../env/scan/survey.ts';
import { EXIT } from '../exit.ts';
import { type Choice, HostImage, readConfigText } from './image.ts';
import { type Output, printResult } from './output.ts';

type Verdict = Omit<Diagnosis, 'environment'> & { readonly file: string };

/** What Linux calls a partition, a volume or a file on a boot partition, as opposed to a whole chip or disk. */
const PART_OF_A_DEVICE =
  /^\/dev\/(mtd(block)?[1-9]|mtd\/|ubi|(mmcblk|nvme\d+n)\d+p|[sv]d[a-z]\d|disk\/by-part)|^\/(boot|uboot|efi)\//;

const COPY_STATES: Readonly<Record<FoundCopy['state'], string>> = {
  active: 'active',
  older: 'older',
  damaged: 'damaged (bad CRC)',
  guessed: 'blank; this offset is a guess, so check it before fw_setenv writes there',
};

export async function findEnvironments(path: string, flags: Output & Pick<Choice, 'env-config'>): Promise<number> {
  const file = flags['env-config'];
  const config = file === undefined ? undefined : { file, text: readConfigText(file) };
  const image = new HostImage(path);
  const { environments, damaged } = await image.survey();
  const verdict = config && { file: config.file, ...judge(config.text, config.file, environments, image.size) };

  const result = {
    environments: environments.map((found) => ({ ...found, config: configLines(found, path) })),
    damaged,
    envConfig: verdict,
  };
  const paragraphs = [
    ...environments.map((found) => [...comments(describe(found)), ...configLines(found, path)]),
    comments(environments.length ? [] : [`No environment found in ${path} (${formatSize(image.size)}).`]),
    comments(damaged.map((offset) => `Damaged: variables at ${showHex(offset)}, with a bad CRC at every size.`)),
    comments(verdict ? describeVerdict(verdict) : []),
  ];
  const text = paragraphs.flatMap((lines) => (lines.length ? [`${lines.join('\n')}\n`] : [])).join('\n');
  await printResult(flags, result, Buffer.from(text));
  return environments.length > 0 && !verdict?.problems.length ? EXIT.success : EXIT.failure;
}

/** All but the lines to use is a comment, so that the output is itself a fw_env.config. */
const comments = (lines: readonly string[]): string[] => lines.map((line) => `# ${line}`);

function describe({ offset, size, byteOrder, redundant, variables, copies }: FoundEnvironment): string[] {
  const traits = [
    `size ${showHex(size)} (${formatSize(size)})`,
    `${byteOrder}-endian`,
    redundant ? 'redundant' : 'single copy',
    `${variables} variable${variables === 1 ? '' : 's'}`,
  ];
  const lines = [`Environment at offset ${showHex(offset)}: ${traits.join(', ')}`];
  if (redundant) {
    lines.push(...copies.map(describeCopy));
    if (copies.length === 1) lines.push('  copy 2 is not in this image, so copy 1 stands in for it');
  }
  if (byteOrder === 'big') lines.push('  fw_printenv reads it only on a big-endian machine');
  return lines;
}

function describeCopy({ offset, state, flag }: FoundCopy, index: number): string {
  const line = `  copy ${index + 1} at ${showHex(offset)}: ${COPY_STATES[state]}`;
  return flag === undefined ? line : `${line}, flag ${flag}`;
}

function describeVerdict({ file, problems, assumptions }: Verdict): string[] {
  const findings = [...problems, ...assumptions].map((finding) => `  ${finding}`);
  if (problems.length) return [`${file} is wrong:`, ...findings];
  if (assumptions.length) return [`${file} matches the image, but:`, ...findings];
  return [`${file} matches the image.`];
}

function judge(
  text: string,
  file: string,
  found: readonly FoundEnvironment[],
  imageSize: number,
): Omit<Verdict, 'file'> {
  const lines = attempt(() => parseFwEnvConfig(text, file));
  if (lines instanceof BoardError) return { problems: [lines.message], assumptions: [] };
  const copies = lines.map(({ device, offset }) => ({
    offset,
    within: PART_OF_A_DEVICE.test(device) ? device : undefined,
  }));
  const diagnosis = diagnose({ size: lines[0].size, redundant: lines.length === 2, copies }, found, imageSize);
  const { problems = ['the image has no environment for it to find'], assumptions = [] } = diagnosis ?? {};
  return { problems: [...problems, ...sharedSector(lines)], assumptions };
}

function sharedSector([first, second]: readonly FwEnvLine[]): string[] {
  if (!first?.sectorSize || first.device !== second?.device || first.offset === second.offset) return [];
  const { sectorSize } = first;
  if (alignDown(first.offset, sectorSize) !== alignDown(second.offset, sectorSize) || first.offset < 0) return [];
  return [`both copies are in one sector of ${showHex(sectorSize)} bytes, so erasing one would erase the other`];
}
