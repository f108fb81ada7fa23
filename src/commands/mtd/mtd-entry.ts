import { NAND, type NandFlash } from '../../../drivers/nand/flash.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { type MtdEntry, mtdTable } from '../../storage/mtd/table.ts';
import { mtdVariables } from './layout.ts';

export const entriesOf = (firmware: Firmware): MtdEntry[] => mtdTable(firmware.devices, mtdVariables(firmware));

/** By its name, or a chip by the path of its node. */
export function findEntry(firmware: Firmware, name: ByteString): MtdEntry {
  const entry = entriesOf(firmware).find((entry) => entry.name === name || entry.chip.device.node.path === name);
  if (!entry) throw new BoardError(`MTD device ${name} not found, ret -19`, 'ENODEV');
  return entry;
}

export function nandOf({ chip }: MtdEntry): NandFlash | undefined {
  return chip.type === 'nand' ? chip.device.as(NAND) : undefined;
}

export function completeEntry(firmware: Firmware, args: readonly ByteString[]): ByteString[] {
  const entries = args.length === 1 ? attempt(() => entriesOf(firmware)) : [];
  return entries instanceof BoardError ? [] : entries.map(({ name }) => name);
}
