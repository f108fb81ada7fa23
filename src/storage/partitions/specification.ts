import type { BlockDevice } from '../../../drivers/block/block-device.ts';
import type { ByteString } from '../../../lib/bytes.ts';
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

function parseNumber(text: ByteString): number | undefined {
  const { value, rest } = scanNumber(text, 16);
  return rest === '' ? Number(value) : undefined;
}

function splitAt(text: ByteString, separator: string): [ByteString, ByteString | undefined] {
  const at = text.indexOf(separator);
  return at < 0 ? [text, undefined] : [text.slice(0, at), text.slice(at + 1)];
}

function refuse({ console }: Machine, message: ByteString): undefined {
  console.println(`** ${message} **`);
}

/** The device that `dev[.hwpart]` names. Only text that is not a number is reported. */
export function resolveDevice(machine: Machine, iface: ByteString, text: ByteString): BlockDevice | undefined {
  const [numberText, hardwareText = ''] = splitAt(text, '.');
  const number = parseNumber(numberText);
  if (number === undefined) return refuse(machine, `Bad device specification ${iface} ${numberText}`);
  const hardwarePartition = parseNumber(hardwareText);
  if (hardwarePartition === undefined)
    return refuse(machine, `Bad HW partition specification ${iface} ${hardwareText}`);
  return selectBlockDevice(machine, iface, number, hardwarePartition);
}

/**
 * The place that `dev[.hwpart][:part]` names, or undefined once U-Boot's message is printed. The partition is 1 unless
 * given, and `auto` is the first bootable one. Partition 0, or a disk without a table, is the whole device.
 */
export function resolveNumbered(
  machine: DiskUser,
  iface: ByteString,
  given: ByteString | undefined,
  { allowWholeDevice = true } = {},
): DiskPlace | undefined {
  const text = given && given !== '-' ? given : machine.env?.get('bootdevice');
  if (text === undefined) return refuse(machine, 'No device specified');
  const [deviceText, partText] = splitAt(text, ':');
  const device = resolveDevice(machine, iface, deviceText);
  if (!device) return refuse(machine, `Bad device specification ${iface} ${deviceText}`);

  const wanted = !partText ? 'default' : partText === 'auto' ? 'auto' : parseNumber(partText);
  if (wanted === undefined || (wanted === 0 && !allowWholeDevice)) {
    return refuse(machine, `Bad partition specification ${iface} ${text}`);
  }
  const table = wanted === 0 ? undefined : tableOf(machine, device);
  if (!table) {
    if (device.blockCount === 0) return refuse(machine, `Bad device size - ${iface} ${deviceText}`);
    if (allowWholeDevice && (typeof wanted === 'string' || wanted === 0))
      return { device, partition: wholeDevice(device) };
    return refuse(machine, `No partition table - ${iface} ${deviceText}`);
  }
  const partitions = listPartitions(device, table);
  if (wanted === 'auto') {
    const partition = partitions.find(({ bootable }) => bootable) ?? partitions[0];
    return partition ? { device, partition } : refuse(machine, 'No valid partitions found');
  }
  const number = wanted === 'default' ? 1 : wanted;
  const partition = partitions.find((partition) => partition.number === number);
  return partition ? { device, partition } : refuse(machine, `Invalid partition ${number}`);
}

/** The same, and also `dev[.hwpart]#name`. */
export function resolvePartition(
  machine: DiskUser,
  iface: ByteString,
  text: ByteString | undefined,
): DiskPlace | undefined {
  const place = resolveNamed(machine, iface, text ?? '') ?? resolveNumbered(machine, iface, text);
  if (!place) machine.console.println(`Couldn't find partition ${iface} ${text ?? '<NULL>'}`);
  return place;
}

function resolveNamed(machine: Machine, iface: ByteString, text: ByteString): DiskPlace | undefined {
  const [deviceText, name] = splitAt(text, '#');
  const device = name === undefined ? undefined : resolveDevice(machine, iface, deviceText);
  if (!device || name === undefined) return undefined;
  const partition = findPartition(device, name, tableOf(machine, device));
  if (!partition) machine.console.println(`Could not find "${name}" partition`);
  return partition && { device, partition };
}
