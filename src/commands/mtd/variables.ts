// How commands read `mtdids` and `mtdparts`, and what U-Boot says when they are not set.
import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError, SilentFailure } from '../../../lib/errors.ts';
import { defineSlot } from '../../../lib/slots.ts';
import type { MtdVariables } from '../../profile/profile.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { type FlashChip, flashChips } from '../../storage/mtd/chips.ts';
import { checkChipType, type ListedPartition, parseLayouts, requirePartition } from '../../storage/mtd/layouts.ts';
import { type ChipIds, parseMtdids } from '../../storage/mtd/mtdparts.ts';
import { explainFailure } from '../failure.ts';

export const MTDPARTS_NOT_SET = "mtdparts variable not set, see 'help mtdparts'";

/** U-Boot says nothing of a missing `mtdparts` the first time that it also misses `mtdids`. */
const ASKED_BEFORE = defineSlot(() => false);

/** Most commands fail in silence for this. Those that say something catch it. */
export class MtdidsNotSet extends SilentFailure {}

export function mtdVariables({ env, profile }: Firmware): MtdVariables {
  return { mtdids: env.get('mtdids') ?? profile.mtdLayout.mtdids, mtdparts: env.get('mtdparts') };
}

/** The chips that `mtdids` names. */
export function requireIds(firmware: Firmware): ChipIds {
  const { mtdids, mtdparts } = mtdVariables(firmware);
  const askedBefore = firmware.slots.get(ASKED_BEFORE);
  firmware.slots.set(ASKED_BEFORE, true);
  if (mtdids !== undefined) return parseMtdids(mtdids, flashChips(firmware.devices));
  if (askedBefore && mtdparts === undefined) throw new BoardError(MTDPARTS_NOT_SET);
  const failure = new MtdidsNotSet('partition names need mtdids, which is not set');
  explainFailure(firmware, failure, "set mtdids and mtdparts; the tree's partitions count only for mtd and ubi");
  throw failure;
}

/** For the commands that take a partition in place of an offset. */
export function partitionArgument(firmware: Firmware, text: ByteString, type: FlashChip['type']): ListedPartition {
  const ids = requireIds(firmware);
  const { mtdparts } = mtdVariables(firmware);
  if (mtdparts === undefined) throw new BoardError(MTDPARTS_NOT_SET);
  const listed = requirePartition(parseLayouts(mtdparts, ids), text);
  checkChipType(listed, type);
  return listed;
}
