import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { defineSlot } from '../../../lib/slots.ts';
import type { MtdVariables } from '../../profile/profile.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { type FlashChip, flashChips } from '../../storage/mtd/chips.ts';
import {
  type ChipLayout,
  type Partition,
  parseMtdids,
  parsePartitions,
  scanChipName,
  splitMtdparts,
} from '../../storage/mtd/mtdparts.ts';
import { explainFailure } from '../failure.ts';

export const NOT_SET = "mtdparts variable not set, see 'help mtdparts'";

/** U-Boot says nothing of a missing `mtdparts` the first time that it also misses `mtdids`. */
const ASKED_BEFORE = defineSlot(() => false);

/** A partition of `mtdparts`, with the `nand0,1` that also names it. */
export interface Found {
  readonly layout: ChipLayout;
  readonly partition: Partition;
  readonly id: string;
}

export function mtdVariables({ env, profile }: Firmware): MtdVariables {
  return { mtdids: env.get('mtdids') ?? profile.mtdLayout.mtdids, mtdparts: env.get('mtdparts') };
}

/** The chips that `mtdids` names. Undefined, where U-Boot fails in silence, if it is not set. */
export function readIds(firmware: Firmware): Map<ByteString, FlashChip> | undefined {
  const { mtdids, mtdparts } = mtdVariables(firmware);
  const askedBefore = firmware.slots.get(ASKED_BEFORE);
  firmware.slots.set(ASKED_BEFORE, true);
  if (mtdids !== undefined) return parseMtdids(mtdids, flashChips(firmware.devices));
  if (askedBefore && mtdparts === undefined) throw new BoardError(NOT_SET);
  const fix = "set mtdids and mtdparts; the tree's partitions count only for mtd and ubi";
  explainFailure(firmware, new BoardError('partition names need mtdids, which is not set'), fix);
  return undefined;
}

export function readLayouts(firmware: Firmware, ids: ReadonlyMap<ByteString, FlashChip>): ChipLayout[] {
  const layouts = splitMtdparts(firmware.env.get('mtdparts') ?? '').map(([id, text]) => {
    const chip = ids.get(id);
    if (!chip) throw new BoardError(`invalid mtd device '${id}'`);
    return { id, chip, partitions: parsePartitions(id, chip, text) };
  });
  const twice = layouts.find(({ chip }, index) => layouts.findIndex((other) => other.chip === chip) < index);
  if (twice) throw new BoardError(`device ${twice.chip.name} redefined, please correct mtdparts variable`);
  return layouts;
}

export function allPartitions(layouts: readonly ChipLayout[]): Found[] {
  return layouts.flatMap((layout) =>
    layout.partitions.map((partition, index) => ({ layout, partition, id: `${layout.chip.name},${index}` })),
  );
}

/** By its name, or as `nand0,1`. */
export function findPartition(layouts: readonly ChipLayout[], text: ByteString): Found {
  const all = allPartitions(layouts);
  const named = all.find(({ partition }) => partition.name === text);
  if (named) return named;
  const { name, rest } = scanChipName(text);
  if (!/^,\d+$/.test(rest))
    throw new BoardError(rest ? `unexpected trailing character '${rest[0]}'` : 'no partition number specified');
  const number = Number(rest.slice(1));
  const layout = layouts.find(({ chip }) => chip.name === name);
  if (!layout) throw new BoardError(`no such device ${name}`);
  const found = all.find(({ id }) => id === `${name},${number}`);
  if (!found)
    throw new BoardError(`invalid partition number ${number} for device ${name} (${layout.id})\nno such partition`);
  return found;
}

/** For the commands that take a partition in place of an offset. Undefined as for `readIds`. */
export function partitionArgument(firmware: Firmware, text: ByteString, type: FlashChip['type']): Found | undefined {
  const ids = readIds(firmware);
  if (!ids) return undefined;
  if (firmware.env.get('mtdparts') === undefined) throw new BoardError(NOT_SET);
  const found = findPartition(readLayouts(firmware, ids), text);
  if (found.layout.chip.type === type) return found;
  throw new BoardError(type === 'nand' ? 'not same typ 1 != 2' : 'not same typ 2 != 1');
}
