import { type Mtd, slice } from '../../../drivers/flash/mtd.ts';
import type { Devices } from '../../../drivers/model/driver.ts';
import type { DtNode } from '../../../dts/node.ts';
import type { MtdVariables } from '../../profile/profile.ts';
import { type FlashChip, flashChips } from './chips.ts';
import { type Partition, parsePartitions, splitMtdparts } from './mtdparts.ts';

export interface FixedPartition extends Partition {
  readonly node: DtNode;
}

/** What the `mtd` and `ubi` commands can name: a chip, or a partition of one. */
export interface MtdEntry extends Partition {
  readonly chip: FlashChip;
  readonly whole: boolean;
  readonly node?: DtNode;
}

/** The partitions that the tree gives a chip: in a `partitions` node, or as its own children. */
export function fixedPartitions(flash: DtNode): FixedPartition[] {
  return (flash.child('partitions') ?? flash).children.flatMap((node) => {
    const [range] = node.reg();
    const name = node.string('label') ?? node.name;
    return range ? [{ node, name, offset: range.address, size: range.size, readOnly: node.has('read-only') }] : [];
  });
}

/**
 * The chips and then their partitions, in the order of their numbers. `mtdparts` replaces the tree's partitions of
 * each chip that it names, directly or through `mtdids`; it may also name chips that this board lacks.
 */
export function mtdTable(devices: Devices, { mtdids = '', mtdparts = '' }: MtdVariables): MtdEntry[] {
  const chips = flashChips(devices);
  const aliases = mtdids.split(',');
  const listed = splitMtdparts(mtdparts).flatMap(([id, text]) => {
    const chip = chips.find(({ name }) => aliases.includes(`${name}=${id}`)) ?? chips.find(({ name }) => name === id);
    return chip ? parsePartitions(id, chip, text).map((partition) => ({ ...partition, chip, whole: false })) : [];
  });
  const fixed = chips
    .filter((chip) => !listed.some((entry) => entry.chip === chip))
    .flatMap((chip) => fixedPartitions(chip.device.node).flatMap((partition) => fitted(chip, partition)));
  const wholes = chips.map((chip) => ({
    name: chip.name,
    offset: 0,
    size: chip.open().size,
    readOnly: false,
    chip,
    whole: true,
  }));
  return [...wholes, ...listed, ...fixed];
}

/** As in Linux, a partition ends with its chip, size 0 means the rest, and one that shares a block is read-only. */
function fitted(chip: FlashChip, partition: FixedPartition): MtdEntry[] {
  const { size: chipSize, eraseSize } = chip.open();
  const { offset } = partition;
  const size = Math.min(partition.size || chipSize, chipSize - offset);
  const readOnly = partition.readOnly || offset % eraseSize !== 0 || size % eraseSize !== 0;
  return size > 0 ? [{ ...partition, size, readOnly, chip, whole: false }] : [];
}

export function openEntry(entry: MtdEntry): Mtd {
  return slice(entry.chip.open(), entry, entry.readOnly);
}

/** The partitions, and the chips that have none. */
export function leavesOf(entries: readonly MtdEntry[]): MtdEntry[] {
  return entries.filter(({ whole, chip }) => !whole || !entries.some((other) => other.chip === chip && !other.whole));
}
