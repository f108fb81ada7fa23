// The partitions of `mtdparts` as `nand`, `sf`, `erase` and `mtdparts` see them. Unlike `mtd` and `ubi` (table.ts),
// these commands know a chip only through `mtdids`, and know nothing of the tree's partitions.
import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import type { FlashChip } from './chips.ts';
import {
  type ChipIds,
  type ChipLayout,
  endOf,
  type Partition,
  parsePartitions,
  scanChipName,
  splitMtdparts,
} from './mtdparts.ts';

/** How U-Boot numbers the kinds of flash in a message. */
const TYPE_NUMBER = { nor: 1, nand: 2 };

export interface ListedPartition {
  readonly layout: ChipLayout;
  readonly partition: Partition;
  /** Its other name: `nand0,1`. */
  readonly id: string;
}

export function parseLayouts(mtdparts: ByteString, ids: ChipIds): ChipLayout[] {
  const layouts = splitMtdparts(mtdparts).map(([id, text]) => {
    const chip = ids.get(id);
    if (!chip) throw new BoardError(`invalid mtd device '${id}'`);
    return { id, chip, partitions: parsePartitions(id, chip, text) };
  });
  const seen = new Set<FlashChip>();
  for (const { chip } of layouts) {
    if (seen.has(chip)) throw new BoardError(`device ${chip.name} redefined, please correct mtdparts variable`);
    seen.add(chip);
  }
  return layouts;
}

export function allPartitions(layouts: readonly ChipLayout[]): ListedPartition[] {
  return layouts.flatMap((layout) =>
    layout.partitions.map((partition, index) => ({ layout, partition, id: `${layout.chip.name},${index}` })),
  );
}

/** By its name, or as `nand0,1`. */
export function requirePartition(layouts: readonly ChipLayout[], text: ByteString): ListedPartition {
  const all = allPartitions(layouts);
  const named = all.find(({ partition }) => partition.name === text);
  if (named) return named;
  const { name, rest } = scanChipName(text);
  if (rest === '') throw new BoardError('no partition number specified');
  if (!/^,\d+$/.test(rest)) throw new BoardError(`unexpected trailing character '${rest.charAt(0)}'`);
  const number = Number(rest.slice(1));
  const layout = layouts.find(({ chip }) => chip.name === name);
  if (!layout) throw new BoardError(`no such device ${name}`);
  const numbered = all.find(({ id }) => id === `${name},${number}`);
  if (numbered) return numbered;
  throw new BoardError(`invalid partition number ${number} for device ${name} (${layout.id})\nno such partition`);
}

export function checkChipType({ layout: { chip } }: ListedPartition, wanted: FlashChip['type']): void {
  // The spelling is U-Boot's.
  if (chip.type !== wanted) throw new BoardError(`not same typ ${TYPE_NUMBER[chip.type]} != ${TYPE_NUMBER[wanted]}`);
}

/** The layout of a chip such as `nand0`. It is empty if `mtdids` has the chip and `mtdparts` does not. */
export function requireLayout(layouts: readonly ChipLayout[], ids: ChipIds, chipText: ByteString): ChipLayout {
  const { name } = scanChipName(chipText);
  for (const [id, chip] of ids) {
    if (chip.name === name) return layouts.find((layout) => layout.chip === chip) ?? { id, chip, partitions: [] };
  }
  throw new BoardError(`no such device ${chipText} defined in mtdids variable`);
}

/** Adds to `target` the partitions that `text` gives as in `mtdparts`. Without an offset, they follow its last one. */
export function withPartitions(layouts: readonly ChipLayout[], target: ChipLayout, text: ByteString): ChipLayout[] {
  const added = parsePartitions(target.id, target.chip, text, endOf(target.partitions.at(-1)));
  const partitions = [...added, ...target.partitions].sort((a, b) => a.offset - b.offset);
  const grown = { ...target, partitions };
  return layouts.includes(target) ? layouts.with(layouts.indexOf(target), grown) : [...layouts, grown];
}

export function withoutPartition(layouts: readonly ChipLayout[], removed: Partition): ChipLayout[] {
  return layouts.map((layout) => ({ ...layout, partitions: layout.partitions.filter((other) => other !== removed) }));
}
