import type { Mtd } from '../../../drivers/flash/mtd.ts';
import type { Devices } from '../../../drivers/model/driver.ts';
import type { DtNode } from '../../../dts/node.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import type { MtdVariables } from '../../profile/profile.ts';
import { type FlashChip, flashChips, nandOf } from './chips.ts';
import { type Partition, parsePartitions, splitMtdparts } from './mtdparts.ts';
import { slice } from './slice.ts';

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
  return [...chips.map(wholeChip), ...listed, ...fixed];
}

function wholeChip(chip: FlashChip): MtdEntry {
  return { name: chip.name, offset: 0, size: chip.open().size, readOnly: false, chip, whole: true };
}

/** As in Linux, a partition ends with its chip, size 0 means the rest, and one that shares a block is read-only. */
function fitted(chip: FlashChip, partition: FixedPartition): MtdEntry[] {
  const { size: chipSize, eraseSize } = chip.open();
  const { offset } = partition;
  const size = Math.min(partition.size || chipSize, chipSize - offset);
  const readOnly = partition.readOnly || offset % eraseSize !== 0 || size % eraseSize !== 0;
  return size > 0 ? [{ ...partition, size, readOnly, chip, whole: false }] : [];
}

/** By its name, or a chip by the path of its node. */
export function findEntry(entries: readonly MtdEntry[], name: ByteString): MtdEntry | undefined {
  return entries.find((entry) => entry.name === name || entry.chip.device.node.path === name);
}

export function openEntry(entry: MtdEntry): Mtd {
  return slice(entry.chip.open(), entry);
}

/** Erases the block at `offset` of an entry. A bad one is skipped, unless `scrub` has it erased with its mark. */
export function eraseBlock(entry: MtdEntry, offset: number, { scrub }: { scrub: boolean }): 'erased' | 'skipped' {
  const mtd = openEntry(entry);
  if (!mtd.isBad(offset)) {
    mtd.erase(offset);
    return 'erased';
  }
  const nand = nandOf(entry.chip);
  if (!nand || !scrub || entry.readOnly) return 'skipped';
  nand.scrub(entry.offset + offset);
  return 'erased';
}

export function partitionsOf(entries: readonly MtdEntry[], chip: FlashChip): MtdEntry[] {
  return entries.filter((entry) => entry.chip === chip && !entry.whole);
}

/** The partitions, and the chips that have none. */
export function leavesOf(entries: readonly MtdEntry[]): MtdEntry[] {
  return entries.filter(({ whole, chip }) => !whole || partitionsOf(entries, chip).length === 0);
}
