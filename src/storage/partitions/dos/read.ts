import type { BlockDevice } from '../../../../drivers/block/block-device.ts';
import { text } from '../../../../lib/record.ts';
import { ACTIVE, BOOT_RECORD, type DosEntry, type DosSlot, decodeSlots, isExtended, PRIMARY_COUNT } from './format.ts';

/** Ends a chain of logical partitions that a damaged table makes too long. */
const MAX_RECORDS = 256;

/** The start of BS_FilSysType, which FAT32 keeps further on than FAT12 and FAT16 do. */
const FAT_BOOT_SECTOR = { fatType: text(54, 3), fat32Type: text(82, 5) };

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
  const hasValidFlags = slots.every(({ flag }) => flag === 0 || flag === ACTIVE);
  if (hasValidFlags && slots.some(({ id }) => id !== 0)) return true;
  return FAT_BOOT_SECTOR.fatType.read(sector) !== 'FAT' && FAT_BOOT_SECTOR.fat32Type.read(sector) !== 'FAT32';
}

export function readDosTable(device: BlockDevice): DosTable {
  const sector = device.readBlocks(0, 1);
  const table: DosTable = { diskId: BOOT_RECORD.diskSignature.read(sector), entries: [] };
  if (!isTable(sector)) return { ...table, badSignature: BOOT_RECORD.signature.read(sector) };
  const primaries = decodeSlots(sector);
  for (const [index, slot] of primaries.entries()) {
    if (slot.id) table.entries.push(toEntry(slot, index + 1, 0));
  }
  const extended = primaries.find(({ id }) => isExtended(id));
  if (extended) addLogicals(device, extended.start, table);
  return table;
}

function toEntry({ id, flag, start, blockCount }: DosSlot, number: number, base: number): DosEntry {
  return { number, id, start: base + start, blockCount, active: flag === ACTIVE };
}

function addLogicals(device: BlockDevice, extendedStart: number, table: DosTable): void {
  const seen = new Set([0]);
  let number = PRIMARY_COUNT + 1;
  let record = extendedStart;
  while (record < device.blockCount && !seen.has(record) && seen.size <= MAX_RECORDS) {
    seen.add(record);
    const sector = device.readBlocks(record, 1);
    const slots = decodeSlots(sector);
    if (slots.length === 0) table.badSignature = BOOT_RECORD.signature.read(sector);
    // A partition counts from its own record, but the link to the next record from the extended partition.
    for (const slot of slots) {
      if (slot.id && !isExtended(slot.id)) table.entries.push(toEntry(slot, number++, record));
    }
    const link = slots.find(({ id }) => isExtended(id));
    record = extendedStart + (link?.start ?? 0);
  }
}
