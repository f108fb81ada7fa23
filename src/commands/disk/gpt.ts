import type { BlockDevice } from '../../../drivers/block/block-device.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { defineCommand } from '../../shell/command.ts';
import { readGptCopy } from '../../storage/partitions/gpt/read.ts';
import { repairGpt } from '../../storage/partitions/gpt/write.ts';
import { findPartition, listPartitions, tableOf } from '../../storage/partitions/partitions.ts';
import { describePartitions, GPT_EDITS, requireGpt } from './gpt-edit.ts';
import { formatGptLayout, type GptLayout, parseGptLayout, writeGptLayout } from './gpt-layout.ts';
import { printOrSet } from './print-or-set.ts';
import { SpokenFailure, type TableAction, tableCommand, warnOfTable } from './table-command.ts';

const read: TableAction = {
  name: 'read',
  summary: 'describe the partitions, or put their layout in a variable',
  usage: '[<variable>]',
  run(firmware, device, [variable]) {
    const partitions = listPartitions(device, tableOf(firmware, device));
    if (partitions.length === 0) throw new SpokenFailure('** No valid partitions found **');
    if (variable === undefined) firmware.console.print(describePartitions(device, partitions));
    else firmware.env.set(variable, formatGptLayout(device, { guid: requireGpt(device).guid, partitions }));
  },
};

const write: TableAction = {
  name: 'write',
  summary: 'write a new table',
  usage: '<layout>',
  details: [
    'A layout is [uuid_disk=<uuid>;]<partition>[;<partition>...], and a partition is',
    'name=<name>,size=<bytes>[,start=<bytes>][,uuid=<uuid>][,type=<guid|name>][,bootable].',
    'Bytes may end in K, M or G; size=- gives the last partition the rest. Missing UUIDs are random.',
  ].join('\n'),
  minArgs: 1,
  run(firmware, device, [text = '']) {
    firmware.console.print('Writing GPT: ');
    writeGptLayout(firmware, device, parseGptLayout(firmware, device, text));
  },
};

function checkBothCopies(device: BlockDevice): void {
  readGptCopy(device, 'primary');
  readGptCopy(device, 'backup');
}

/** Only as many partitions as the layout has are compared. */
function checkAgainst(device: BlockDevice, { partitions: wanted }: GptLayout): void {
  checkBothCopies(device);
  const partitions = listPartitions(device, 'EFI');
  for (const [index, { name, start, blockCount }] of wanted.entries()) {
    const found = partitions.find(({ number }) => number === index + 1);
    if (found?.name !== name) throw new SpokenFailure(`Partition name: ${found?.name ?? ''} does not match ${name}!`);
    const takesTheRest = blockCount === 0 && index === wanted.length - 1;
    if (!takesTheRest && found.blockCount !== blockCount) {
      throw new SpokenFailure(`Partition ${name} size: ${found.blockCount} does not match ${blockCount}!`);
    }
    if (start && found.start !== start) {
      throw new SpokenFailure(`Partition ${name} start: ${found.start} does not match ${start}!`);
    }
  }
}

const verify: TableAction = {
  name: 'verify',
  summary: 'check both copies of the table, and that names, sizes and starts are those of a layout',
  usage: '[<layout>]',
  run(firmware, device, [text]) {
    const { console } = firmware;
    if (text === undefined) console.println('No partition list provided - only basic check');
    const failure = attempt(() => {
      if (text === undefined) checkBothCopies(device);
      else checkAgainst(device, parseGptLayout(firmware, device, text));
    });
    if (failure instanceof SpokenFailure) console.println(failure.message);
    console.print('Verify GPT: ');
    // As a plain failure, so that its message is not printed a second time.
    if (failure instanceof BoardError) throw new BoardError(failure.message);
  },
};

const repair: TableAction = {
  name: 'repair',
  summary: 'rewrite a damaged copy of the table from the good one',
  run(firmware, device) {
    firmware.console.print('Repairing GPT: ');
    repairGpt(device);
    if (attempt(() => checkBothCopies(device)) instanceof BoardError) {
      warnOfTable(firmware, `gpt repair does not move the backup to the end of ${device.name}; gpt write does`);
    }
  },
};

const guid: TableAction = {
  name: 'guid',
  summary: "print the disk's GUID, or put it in a variable",
  usage: '[<variable>]',
  run: (firmware, device, [variable]) => printOrSet(firmware, variable, requireGpt(device).guid),
};

const enumerate: TableAction = {
  name: 'enumerate',
  summary: "put the partitions' names in $gpt_partition_list",
  run(firmware, device) {
    const names = listPartitions(device, tableOf(firmware, device)).map(({ name }) => name);
    firmware.env.set('gpt_partition_list', names.join(' '));
  },
};

const setenv: TableAction = {
  name: 'setenv',
  summary: 'describe a partition in $gpt_partition_addr, _size, _name, _entry and _bootable',
  usage: '<name>',
  run(firmware, device, [name]) {
    const { env } = firmware;
    const partition = name === undefined ? undefined : findPartition(device, name, tableOf(firmware, device));
    if (!partition) throw new BoardError(`${device.name} has no partition '${name ?? ''}'`, 'ENOENT');
    env.setHex('gpt_partition_addr', partition.start);
    env.setHex('gpt_partition_size', partition.blockCount);
    env.set('gpt_partition_name', partition.name);
    env.setHex('gpt_partition_entry', partition.number);
    env.setHex('gpt_partition_bootable', Number(partition.bootFlag));
  },
};

export const gpt = defineCommand({
  name: 'gpt',
  summary: 'read, write and edit a GUID partition table',
  exactSubcommands: true,
  subcommands: [read, write, verify, repair, guid, enumerate, setenv, ...GPT_EDITS].map((action) =>
    tableCommand('gpt', action),
  ),
});
