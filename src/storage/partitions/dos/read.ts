import type { BlockDevice } from '../../../../drivers/block/block-device.ts';
import {
  ACTIVE,
  DISK_ID_OFFSET,
  type DosEntry,
  type DosSlot,
  decodeSlots,
  isExtended,
  SIGNATURE_OFFSET,
} from './format.ts';

/** Ends a chain of logical partitions that a damaged table makes too long. */
const MAX_RECORDS = 256;

export interface DosTable {
  readonly diskId: number;
  /** The primary partitions, extended ones among them, and then the logical ones from number 5. */
  readonly entries: DosEntry[];
  /** The last two bytes of a block that should have been a boot record, and is not. */
  badSignature?: number;
}

export function hasDosTable(device: BlockDevice): boolean {
  return device.blockCount > 0 && isTable(device.readBlocks(0, 1));
}

/** A FAT boot sector ends in the same signature, and counts as a table only if it holds a plausible one. */
function isTable(sector: Buffer): boolean {
  const slots = decodeSlots(sector);
  if (slots.length === 0) return false;
  if (slots.every(({ flag }) => flag === 0 || flag === ACTIVE) && slots.some(({ id }) => id !== 0)) return true;
  return sector.toString('latin1', 0x36, 0x39) !== 'FAT' && sector.toString('latin1', 0x52, 0x57) !== 'FAT32';
}

export function readDosTable(device: BlockDevice): DosTable {
  const sector = device.readBlocks(0, 1);
  const table: DosTable = { diskId: sector.readUInt32LE(DISK_ID_OFFSET), entries: [] };
  if (!isTable(sector)) return { ...table, badSignature: sector.readUInt16BE(SIGNATURE_OFFSET) };
  const primaries = decodeSlots(sector);
  for (const [index, slot] of primaries.entries()) if (slot.id) table.entries.push(toEntry(slot, index + 1, 0));
  const extended = primaries.find(({ id }) => isExtended(id));
  if (extended) addLogicals(device, extended.start, table);
  return table;
}

function toEntry({ id, flag, start, blockCount }: DosSlot, number: number, base: number): DosEntry {
  return { number, id, start: base + start, blockCount, active: flag === ACTIVE };
}

function addLogicals(device: BlockDevice, extendedStart: number, table: DosTable): void {
  const seen = new Set([0]);
  let number = 5;
  let record = extendedStart;
  while (record < device.blockCount && !seen.has(record) && seen.size <= MAX_RECORDS) {
    seen.add(record);
    const sector = device.readBlocks(record, 1);
    const slots = decodeSlots(sector);
    if (slots.length === 0) table.badSignature = sector.readUInt16BE(SIGNATURE_OFFSET);
    // A partition counts from its own record, but the link to the next record from the extended partition.
    for (const slot of slots) if (slot.id && !isExtended(slot.id)) table.entries.push(toEntry(slot, number++, record));
    record = extendedStart + (slots.find(({ id }) => isExtended(id))?.start ?? 0);
  }
}
