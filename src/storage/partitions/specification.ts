// The words with which a command names a disk or a partition: `mmc 0`, `mmc 0.1`, `mmc 0:2`, `mmc 0#root`.
import type { BlockDevice } from '../../../drivers/block/block-device.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { scanNumber } from '../../../lib/parse-number.ts';
import type { Machine } from '../../console/machine.ts';
import { selectBlockDevice } from '../block/devices.ts';
import { findPartition, listPartitions, type Partition, tableOf, wholeDevice } from './partitions.ts';

/** A machine, with the environment where there is one by now: `bootdevice` names the default device. */
export interface DiskUser extends Machine {
  readonly env?: { get(name: ByteString): ByteString | undefined };
}

export interface DiskPlace {
  readonly device: BlockDevice;
  readonly partition: Partition;
}

/** The words name no device or partition. The message is all that U-Boot prints of it, which may be several lines. */
export class BadSpecification extends BoardError {}

/** What follows the colon. */
type WantedPartition = number | 'auto' | 'unspecified';

function badSpecification(cause: ByteString): BadSpecification {
  return new BadSpecification(`** ${cause} **`, 'ENODEV');
}

/** Runs `work`, and adds `line` to the message if it finds the words bad. Each level of U-Boot has its own say. */
function addingLine<T>(line: ByteString, work: () => T): T {
  try {
    return work();
  } catch (thrown) {
    if (!(thrown instanceof BadSpecification)) throw thrown;
    throw new BadSpecification(`${thrown.message}\n${line}`, thrown.code);
  }
}

function parseNumber(text: ByteString): number | undefined {
  const { value, rest } = scanNumber(text, 16);
  return rest === '' ? Number(value) : undefined;
}

function parseWanted(text: ByteString | undefined): WantedPartition | undefined {
  if (!text) return 'unspecified';
  return text === 'auto' ? 'auto' : parseNumber(text);
}

function splitAt(text: ByteString, separator: string): [ByteString, ByteString | undefined] {
  const at = text.indexOf(separator);
  return at < 0 ? [text, undefined] : [text.slice(0, at), text.slice(at + 1)];
}

/** The device that `dev[.hwpart]` names, or undefined if the board has none. Throws if either is not a number. */
export function findDevice(machine: Machine, iface: ByteString, text: ByteString): BlockDevice | undefined {
  const [numberText, hardwareText = ''] = splitAt(text, '.');
  const number = parseNumber(numberText);
  if (number === undefined) throw badSpecification(`Bad device specification ${iface} ${numberText}`);
  const hardwarePartition = parseNumber(hardwareText);
  if (hardwarePartition === undefined) {
    throw badSpecification(`Bad HW partition specification ${iface} ${hardwareText}`);
  }
  return selectBlockDevice(machine, iface, number, hardwarePartition);
}

/** The same, where a missing device is a failure. */
export function resolveDevice(machine: Machine, iface: ByteString, text: ByteString): BlockDevice {
  const line = `** Bad device specification ${iface} ${text} **`;
  const device = addingLine(line, () => findDevice(machine, iface, text));
  if (!device) throw new BadSpecification(line, 'ENODEV');
  return device;
}

/**
 * The place that `dev[.hwpart][:part]` names. The partition is 1 unless given, and `auto` is the first bootable one.
 * Partition 0, or a disk without a table, is the whole device.
 */
export function resolveNumbered(
  machine: DiskUser,
  iface: ByteString,
  given: ByteString | undefined,
  { allowWholeDevice = true } = {},
): DiskPlace {
  const text = given && given !== '-' ? given : machine.env?.get('bootdevice');
  if (text === undefined) throw badSpecification('No device specified');
  const [deviceText, partText] = splitAt(text, ':');
  const device = resolveDevice(machine, iface, deviceText);

  const wanted = parseWanted(partText);
  if (wanted === undefined || (wanted === 0 && !allowWholeDevice)) {
    throw badSpecification(`Bad partition specification ${iface} ${text}`);
  }
  const table = wanted === 0 ? undefined : tableOf(machine, device);
  if (table) return { device, partition: choosePartition(listPartitions(device, table), wanted) };

  if (device.blockCount === 0) throw badSpecification(`Bad device size - ${iface} ${deviceText}`);
  const needsTable = !allowWholeDevice || (typeof wanted === 'number' && wanted > 0);
  if (needsTable) throw badSpecification(`No partition table - ${iface} ${deviceText}`);
  return { device, partition: wholeDevice(device) };
}

function choosePartition(partitions: readonly Partition[], wanted: WantedPartition): Partition {
  if (wanted === 'auto') {
    const partition = partitions.find(({ bootable }) => bootable) ?? partitions[0];
    if (!partition) throw badSpecification('No valid partitions found');
    return partition;
  }
  const number = wanted === 'unspecified' ? 1 : wanted;
  const partition = partitions.find((each) => each.number === number);
  if (!partition) throw badSpecification(`Invalid partition ${number}`);
  return partition;
}

/** As `resolveNumbered`, and also `dev[.hwpart]#name`. */
export function resolvePartition(machine: DiskUser, iface: ByteString, text: ByteString | undefined): DiskPlace {
  try {
    const place = findNamed(machine, iface, text ?? '');
    if (place) return place;
  } catch (thrown) {
    if (!(thrown instanceof BadSpecification)) throw thrown;
    // U-Boot reports this, and goes on to read the same words as numbers.
    machine.console.println(thrown.message);
  }
  const line = `Couldn't find partition ${iface} ${text ?? '<NULL>'}`;
  return addingLine(line, () => resolveNumbered(machine, iface, text));
}

/** Undefined if the text has no `#`, or the board no such device. */
function findNamed(machine: Machine, iface: ByteString, text: ByteString): DiskPlace | undefined {
  const [deviceText, name] = splitAt(text, '#');
  if (name === undefined) return undefined;
  const device = findDevice(machine, iface, deviceText);
  if (!device) return undefined;
  const partition = findPartition(device, name, tableOf(machine, device));
  if (!partition) throw new BadSpecification(`Could not find "${name}" partition`, 'ENOENT');
  return { device, partition };
}
