import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { WARNING } from '../../../lib/events.ts';
import { hex } from '../../../lib/numbers.ts';
import { parseStrict } from '../../../lib/parse-number.ts';
import { type Command, defineCommand, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import {
  forceTable,
  listPartitions,
  type Partition,
  type TableType,
  tableOf,
} from '../../storage/partitions/partitions.ts';
import { resolveDevice, resolveNumbered } from '../../storage/partitions/specification.ts';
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
      const place = resolveNumbered(firmware, iface, devPart, { allowWholeDevice: false });
      if (!place) return 1;
      return printOrSet(firmware, variable, answer(place.partition, tableOf(firmware, place.device) === 'EFI'));
    },
  });
}

function lookUp(firmware: Firmware, iface: ByteString, dev: ByteString, key: ByteString): Partition | undefined {
  const device = resolveDevice(firmware, iface, dev);
  if (!device) return undefined;
  const table = tableOf(firmware, device);
  const partitions = listPartitions(device, table);
  const number = parseStrict(key, 0);
  const found =
    number === undefined
      ? (partitions.find(({ uuid }) => table === 'EFI' && uuid === key.toLowerCase()) ??
        partitions.find(({ name }) => name === key))
      : partitions.find((partition) => partition.number === number);
  if (!found) {
    const message = `${device.name} has no partition '${key}'`;
    firmware.events.emit(WARNING, { rule: 'no-partition', message, fix: `See part list ${device.name}.` });
  }
  return found;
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
      const partition = lookUp(firmware, iface, dev, key);
      return partition ? printOrSet(firmware, variable, answer(partition)) : 1;
    },
  });
}

const list = defineCommand({
  name: 'list',
  summary: "print the partition table, or put the partitions' hexadecimal numbers in a variable",
  usage: '<interface> <dev> [[-bootable] <variable>]',
  minArgs: 2,
  maxArgs: 4,
  run(firmware, [iface = '', dev = '', ...rest]) {
    const bootableOnly = rest[0] === '-bootable';
    const [variable, extra] = bootableOnly ? rest.slice(1) : rest;
    if (variable?.startsWith('-')) {
      firmware.console.println(`Unknown option ${variable}`);
      return USAGE;
    }
    if (extra !== undefined || (bootableOnly && variable === undefined)) return USAGE;
    const device = resolveDevice(firmware, iface, dev);
    if (!device) return 1;
    if (variable === undefined) return printPartitionMap(firmware, device);
    const table = tableOf(firmware, device);
    const partitions = listPartitions(device, table).filter(({ bootable }) => bootable || !bootableOnly);
    return printOrSet(firmware, variable, partitions.map(({ number }) => hex(number)).join(' '));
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
    if (!device) throw new BoardError(`** Bad device specification ${iface} ${dev} **`, 'ENODEV');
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
