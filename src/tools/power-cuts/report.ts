import { formatSize, hex } from '../../../lib/numbers.ts';
import { lastLines } from './experiment.ts';
import type { Cut, CutFailure } from './types.ts';

const SHOWN_GROUPS = 10;
const SHOWN_RANGES = 6;

/** Where the power fails: `saveenv  (update:3 < -c:1)`. */
function describeSite({ command, stack }: Cut): string {
  if (command === '') return 'outside any command';
  return `${command}  (${stack.map(({ script, line }) => `${script}:${line}`).join(' < ')})`;
}

function describeWrite({ operation, medium, address, length, damage }: Cut): string {
  return `${operation} of ${formatSize(length)} at 0x${hex(address)} in ${medium}: ${damage}`;
}

export function formatCut(cut: Cut): string {
  return `Cut ${cut.cut}: ${describeSite(cut)}\n  ${describeWrite(cut)}\n`;
}

/** The failures, in a group for each command, operation and reason, with the first of each in full. */
export function formatFailures(failures: readonly CutFailure[], howToRepeat: (cut: number) => string): string {
  const groups = new Map<string, [CutFailure, ...CutFailure[]]>();
  for (const failure of failures) {
    const key = JSON.stringify([
      failure.stack,
      failure.command.split(' ')[0],
      failure.medium,
      failure.operation,
      failure.reason,
    ]);
    const group = groups.get(key);
    if (group) group.push(failure);
    else groups.set(key, [failure]);
  }
  const paragraphs = [...groups.values()].slice(0, SHOWN_GROUPS).map((group) => {
    const [first] = group;
    return [
      `FAIL ${describeSite(first)}`,
      `  ${group.length === 1 ? '1 cut' : `${group.length} cuts`}: ${ranges(group.map(({ cut }) => cut))}`,
      `  cut ${first.cut}: ${describeWrite(first)}`,
      `  then ${first.reason}${lastLines(first.output, '    | ')}`,
      `  for the damaged images, add: ${howToRepeat(first.cut)}`,
    ].join('\n');
  });
  if (groups.size > SHOWN_GROUPS)
    paragraphs.push(`... and ${groups.size - SHOWN_GROUPS} more groups; --json lists every failure`);
  return paragraphs.map((paragraph) => `${paragraph}\n\n`).join('');
}

/** `1-3, 7` for ascending numbers. */
function ranges(numbers: readonly number[]): string {
  const starts = numbers.filter((number, index) => numbers[index - 1] !== number - 1);
  const ends = numbers.filter((number, index) => numbers[index + 1] !== number + 1);
  const shown = starts
    .slice(0, SHOWN_RANGES)
    .map((start, index) => (start === ends[index] ? start : `${start}-${ends[index]}`));
  return [...shown, ...(starts.length > SHOWN_RANGES ? ['...'] : [])].join(', ');
}
