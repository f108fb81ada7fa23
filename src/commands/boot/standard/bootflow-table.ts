import type { ByteString } from '../../../../lib/bytes.ts';
import { hex } from '../../../../lib/numbers.ts';
import { describeErrno, errnoOf } from '../../../boot/failures.ts';
import { bootdevName, ETHERNET } from '../../../boot/standard/bootdevs.ts';
import { type Bootflow, bootflowName } from '../../../boot/standard/bootflow.ts';

const RULE = '---  -----------  ------  --------  ----  ------------------------  ----------------';
export const HEADING = `Seq  Method       State   Uclass    Part  Name                      Filename\n${RULE}`;

const WHAT_STOPPED = {
  base: 'No media found',
  media: 'No partition found',
  part: 'No filesystem found',
  fs: 'File not found',
  file: 'File cannot be loaded',
  ready: 'File loaded',
};

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function countReady(bootflows: readonly Bootflow[]): number {
  return bootflows.filter(({ state }) => state === 'ready').length;
}

export function row(seq: number, bootflow: Bootflow, withError: boolean): ByteString {
  const { method, state, bootdev, partition, filename = '', error } = bootflow;
  const columns = [
    `${hex(seq).padStart(3)} `,
    method.padEnd(12),
    state.padEnd(7),
    bootdev.uclass.padEnd(9),
    `${hex(partition).padStart(4)} `,
    bootflowName(bootflow).padEnd(25).slice(0, 25),
    filename,
  ].join(' ');
  if (!withError || !error) return columns;
  return `${columns}\n     ** ${WHAT_STOPPED[state]}, err=${describeErrno(error)}`;
}

export function footer(bootflows: readonly Bootflow[]): string {
  return `${RULE}\n(${counted(bootflows.length, 'bootflow')}, ${countReady(bootflows)} valid)`;
}

export function describeBootflow(bootflow: Bootflow, bootargs: ByteString | undefined): ByteString {
  const { bootdev, size = 0 } = bootflow;
  const fields = {
    Name: bootflowName(bootflow),
    Device: bootdevName(bootdev),
    'Block dev': bootdev.uclass === ETHERNET ? '(none)' : `${bootdev.media}.blk`,
    Method: bootflow.method,
    State: bootflow.state,
    Partition: bootflow.partition,
    Subdir: bootflow.subdir ?? '(none)',
    Filename: bootflow.filename ?? '<NULL>',
    Buffer: '(not loaded)',
    Size: `${hex(size)} (${size} bytes)`,
    OS: bootflow.os ?? '(none)',
    Cmdline: bootargs ?? '(none)',
    Logo: '(none)',
    FDT: bootflow.fdt ?? '<NULL>',
    Error: bootflow.error ? errnoOf(bootflow.error) : 0,
  };
  const lines = Object.entries(fields).map(([label, value]) => `${label}:`.padEnd(11) + value);
  return lines.join('\n');
}
