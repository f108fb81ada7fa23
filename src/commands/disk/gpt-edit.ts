import type { BlockDevice } from '../../../drivers/block/block-device.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { WARNING } from '../../../lib/events.ts';
import { MiB } from '../../../lib/numbers.ts';
import { parseDecimal } from '../../../lib/parse-number.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { LEGACY_BOOTABLE } from '../../storage/partitions/gpt/format.ts';
import { type Gpt, readGpt } from '../../storage/partitions/gpt/read.ts';
import { listPartitions, type Partition } from '../../storage/partitions/partitions.ts';
import { MAX_NAME_LENGTH, writeGptLayout } from './gpt-layout.ts';
import { SpokenFailure, type TableAction } from './table-command.ts';

export function requireGpt(device: BlockDevice): Gpt {
  const table = readGpt(device);
  if (!table) throw new BoardError(`${device.name} has no valid GPT`);
  return table;
}

/** Numbered by position, whatever their numbers in the table. A DOS partition has no type GUID to show. */
export function describePartitions({ blockSize }: BlockDevice, partitions: readonly Partition[]): ByteString {
  const mebibytes = (blocks: number): string => `${Math.floor((blocks * blockSize) / MiB)}MiB`;
  const paragraphs = partitions.map(({ start, blockCount, name, bootFlag, uuid, type }, index) => [
    `Partition ${index + 1}:`,
    `Start ${mebibytes(start)}, size ${mebibytes(blockCount)}`,
    `Block size ${blockSize}, name ${name}`,
    `Type U-Boot, bootable ${Number(bootFlag)}`,
    `UUID ${uuid}`,
    `Type GUID ${type.includes('-') ? type : ''}\n\n`,
  ]);
  return paragraphs.map((lines) => lines.join('\n')).join('');
}

/** As in U-Boot, an edit writes a whole new table. That drops attributes and closes gaps in the numbers. */
function rewrite(firmware: Firmware, device: BlockDevice, edit: (partitions: Partition[]) => Partition[]): Partition[] {
  const { guid, entries } = requireGpt(device);
  const partitions = edit(listPartitions(device, 'EFI'));
  writeGptLayout(firmware, device, { guid, partitions });
  const warn = (message: string): void =>
    firmware.events.emit(WARNING, { rule: 'gpt-rewritten', message, fix: 'Edit this table with sgdisk instead.' });
  for (const [index, { name, number, attributes }] of entries.entries()) {
    if (attributes & ~LEGACY_BOOTABLE) warn(`partition '${name}' lost all its attributes but the boot flag`);
    if (number !== index + 1) warn(`partition ${number} is now number ${index + 1}`);
  }
  return partitions;
}

function rewriteAndShow(firmware: Firmware, device: BlockDevice, edit: (partitions: Partition[]) => Partition[]): void {
  const partitions = rewrite(firmware, device, edit);
  firmware.console.println(`new partition table with ${partitions.length} partitions is:`);
  firmware.console.print(describePartitions(device, partitions));
}

function twoArguments([first, second]: readonly ByteString[]): [ByteString, ByteString] {
  if (first === undefined || second === undefined) throw new BoardError('two arguments must follow the device');
  return [first, second];
}

function checkNames(...names: ByteString[]): void {
  if (names.every((name) => name.length <= MAX_NAME_LENGTH)) return;
  throw new SpokenFailure(`Names longer than ${MAX_NAME_LENGTH} characters are truncated.`);
}

/** `value`, unless it is one of the two: then the other. */
function exchanged<T>(value: T, one: T, other: T): T {
  if (value === one) return other;
  return value === other ? one : value;
}

function partitionAt(partitions: readonly Partition[], position: ByteString): Partition {
  const partition = partitions[parseDecimal(position) - 1];
  if (!partition) throw new SpokenFailure(`Illegal partition number ${position}`);
  return partition;
}

const rename: TableAction = {
  name: 'rename',
  summary: 'give a partition a new name',
  usage: '<number> <name>',
  run(firmware, device, args) {
    const [position, name] = twoArguments(args);
    rewriteAndShow(firmware, device, (partitions) => {
      checkNames(name);
      if (parseDecimal(position) === 0) throw new BoardError(`'${position}' is not a partition number`);
      const renamed = partitionAt(partitions, position);
      return partitions.map((partition) => (partition === renamed ? { ...partition, name } : partition));
    });
  },
};

const swap: TableAction = {
  name: 'swap',
  summary: 'exchange two partition names',
  usage: '<name> <name>',
  run(firmware, device, args) {
    const [one, other] = twoArguments(args);
    rewriteAndShow(firmware, device, (partitions) => {
      checkNames(one, other);
      const count = (wanted: ByteString): number => partitions.filter(({ name }) => name === wanted).length;
      if (one === other || count(one) === 0 || count(one) !== count(other)) {
        throw new SpokenFailure('Cannot swap partition names except in pairs.');
      }
      return partitions.map((partition) => ({ ...partition, name: exchanged(partition.name, one, other) }));
    });
  },
};

const transpose: TableAction = {
  name: 'transpose',
  summary: 'exchange the numbers of two partitions; their data stays in place',
  usage: '<number> <number>',
  run(firmware, device, args) {
    const [first, second] = twoArguments(args);
    rewriteAndShow(firmware, device, (partitions) => {
      const one = partitionAt(partitions, first);
      const other = partitionAt(partitions, second);
      return partitions.map((partition) => exchanged(partition, one, other));
    });
  },
};

const setBootable: TableAction = {
  name: 'set-bootable',
  summary: 'set the boot flag of these partitions, and clear it on all others',
  usage: '<name>[,<name>...]',
  run(firmware, device, [list]) {
    const names = list?.split(',') ?? [];
    rewrite(firmware, device, (partitions) => {
      const unknown = names.filter((wanted) => !partitions.some(({ name }) => name === wanted));
      for (const name of unknown) firmware.console.println(`Warning: No partition matching '${name}' found`);
      return partitions.map((partition) => ({ ...partition, bootFlag: names.includes(partition.name) }));
    });
  },
};

export const GPT_EDITS: readonly TableAction[] = [rename, swap, transpose, setBootable];
