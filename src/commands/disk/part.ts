import type { BlockDevice } from '../../../drivers/block/block-device.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError, SilentFailure } from '../../../lib/errors.ts';
import { WARNING } from '../../../lib/events.ts';
import { hex } from '../../../lib/numbers.ts';
import { parseStrict } from '../../../lib/parse-number.ts';
import { type Command, defineCommand, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { wordAt } from '../../shell/flags.ts';
import {
  forceTable,
  listPartitions,
  type Partition,
  type TableType,
  tableOf,
} from '../../storage/partitions/partitions.ts';
import { findDevice, resolveDevice, resolveNumbered } from '../../storage/partitions/specification.ts';
import { printPartitionMap } from './partition-map.ts';
import { printOrSet } from './print-or-set.ts';

const TABLE_TYPES: readonly TableType[] = ['EFI', 'DOS'];

/** A query that takes `dev:part`. `isGpt` says which kind of table the partition is in. */
function placeQuery(name: string, what: string, answer: (partition: Partition, isGpt: boolean) => string): Command {
  return defineCommand({
    name,
    summary: `print ${what}, or put it in a variable`,
    usage: '<interface> <dev>:<part> [<variable>]',
    minArgs: 2,
    maxArgs: 3,
    run(firmware, [iface = '', devPart, variable]) {
      const { device, partition } = resolveNumbered(firmware, iface, devPart, { allowWholeDevice: false });
      const isGpt = tableOf(firmware, device) === 'EFI';
      printOrSet(firmware, variable, answer(partition, isGpt));
    },
  });
}

/** For the subcommands that say nothing of a missing device. */
function requireDevice(firmware: Firmware, iface: ByteString, dev: ByteString): BlockDevice {
  const device = findDevice(firmware, iface, dev);
  if (!device) throw new SilentFailure(`there is no ${iface} ${dev}`, 'ENODEV');
  return device;
}

/** By its number, its UUID in a GPT, or its name. */
function findByKey(firmware: Firmware, device: BlockDevice, key: ByteString): Partition | undefined {
  const table = tableOf(firmware, device);
  const partitions = listPartitions(device, table);
  const number = parseStrict(key, 0);
  if (number !== undefined) return partitions.find((partition) => partition.number === number);
  const byUuid = table === 'EFI' ? partitions.find(({ uuid }) => uuid === key.toLowerCase()) : undefined;
  return byUuid ?? partitions.find(({ name }) => name === key);
}

function requirePartition(firmware: Firmware, device: BlockDevice, key: ByteString): Partition {
  const partition = findByKey(firmware, device, key);
  if (partition) return partition;
  const message = `${device.name} has no partition '${key}'`;
  firmware.events.emit(WARNING, { rule: 'no-partition', message, fix: `See part list ${device.name}.` });
  throw new SilentFailure(message, 'ENOENT');
}

/** A query that takes the partition as a word of its own. */
function keyQuery(name: string, what: string, answer: (partition: Partition) => string): Command {
  return defineCommand({
    name,
    summary: `print ${what}, or put it in a variable`,
    usage: '<interface> <dev> <number|name|uuid> [<variable>]',
    minArgs: 3,
    maxArgs: 4,
    run(firmware, [iface = '', dev = '', key = '', variable]) {
      const device = requireDevice(firmware, iface, dev);
      const partition = requirePartition(firmware, device, key);
      printOrSet(firmware, variable, answer(partition));
    },
  });
}

const list = defineCommand({
  name: 'list',
  summary: "print the partition table, or put the partitions' hexadecimal numbers in a variable",
  usage: '<interface> <dev> [[-bootable] <variable>]',
  minArgs: 2,
  maxArgs: 4,
  flags: wordAt(2, { '-bootable': 'only the bootable partitions' }),
  run(firmware, [iface = '', dev = '', variable, extra], { flags }) {
    const bootableOnly = flags.has('-bootable');
    if (variable?.startsWith('-')) {
      firmware.console.println(`Unknown option ${variable}`);
      return USAGE;
    }
    if (extra !== undefined || (bootableOnly && variable === undefined)) return USAGE;
    const device = requireDevice(firmware, iface, dev);
    if (variable === undefined) {
      printPartitionMap(firmware, device);
      return 0;
    }
    const table = tableOf(firmware, device);
    const partitions = listPartitions(device, table).filter(({ bootable }) => bootable || !bootableOnly);
    printOrSet(firmware, variable, partitions.map(({ number }) => hex(number)).join(' '));
    return 0;
  },
});

const set = defineCommand({
  name: 'set',
  summary: 'read the device as having this kind of table, and print it',
  usage: '<interface> <dev> efi|dos',
  minArgs: 3,
  maxArgs: 3,
  run(firmware, [iface = '', dev = '', name = '']) {
    const device = resolveDevice(firmware, iface, dev);
    const type = TABLE_TYPES.find((type) => type === name.toUpperCase());
    if (!type) throw new BoardError(`Unknown partition type '${name}'`);
    forceTable(firmware, device, type);
    printPartitionMap(firmware, device);
  },
});

export const part = defineCommand({
  name: 'part',
  summary: 'look at the partitions of a disk',
  exactSubcommands: true,
  subcommands: [
    list,
    placeQuery('uuid', "a partition's UUID", ({ uuid }) => uuid),
    placeQuery('type', "a GPT partition's type GUID", ({ type }, isGpt) => (isGpt ? type : '')),
    keyQuery('start', "a partition's first block, in hexadecimal", ({ start }) => hex(start)),
    keyQuery('size', "a partition's number of blocks, in hexadecimal", ({ blockCount }) => hex(blockCount)),
    keyQuery('number', "a partition's number", ({ number }) => `0x${hex(number)}`),
    keyQuery('name', "a partition's name", ({ name }) => name),
    set,
    defineCommand({
      name: 'types',
      summary: 'list the kinds of partition table that can be read',
      run: ({ console }) => console.println(`Supported partition tables: ${TABLE_TYPES.join(', ')}`),
    }),
  ],
});
