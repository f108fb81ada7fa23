import type { ByteString } from '../../../lib/bytes.ts';
import { attempt, BoardError, ERRNO } from '../../../lib/errors.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { findEntry, type MtdEntry, mtdTable } from '../../storage/mtd/table.ts';
import { mtdVariables } from './variables.ts';

export const entriesOf = (firmware: Firmware): MtdEntry[] => mtdTable(firmware.devices, mtdVariables(firmware));

export function requireEntry(firmware: Firmware, name: ByteString): MtdEntry {
  const entry = findEntry(entriesOf(firmware), name);
  if (!entry) throw new BoardError(`MTD device ${name} not found, ret ${-ERRNO.ENODEV}`, 'ENODEV');
  return entry;
}

export function completeEntry(firmware: Firmware, args: readonly ByteString[]): ByteString[] {
  if (args.length !== 1) return [];
  const entries = attempt(() => entriesOf(firmware));
  return entries instanceof BoardError ? [] : entries.map(({ name }) => name);
}
