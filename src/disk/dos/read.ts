import type { BlockDevice } from '../../../drivers/block/block-device.ts';
import { ACTIVE, DISK_ID_OFFSET, type DosEntry, type DosSlot, decodeSlots, isExtended } from './format.ts';

/** Ends a chain of logical partitions that a damaged table makes too long. */
const MAX_RECORDS = 256;

/** A FAT boot sector ends in the same signature, so the places must also look like a table. */
export function hasDosTable(device: BlockDevice): boolean {
  if (device.blockCount === 0) return false;
  const slots = decodeSlots(device.readBlocks(0, 1));
  return slots.every(({ flag }) => flag === 0 || flag === ACTIVE) && slots.some(({ id }) => id !== 0);
}

/** The primary partitions, extended ones among them, and then the logical ones from number 5. */
export function readDosTable(device: BlockDevice): { diskId: number; entries: DosEntry[] } {
  const sector = device.readBlocks(0, 1);
  const primaries = decodeSlots(sector);
  const entries = primaries.flatMap((slot, index) => (slot.id ? [toEntry(slot, index + 1)] : []));
  const extended = primaries.find(({ id }) => isExtended(id));
  const logicals = extended ? readLogicals(device, extended.start) : [];
  entries.push(...logicals.map((slot, index) => toEntry(slot, index + 5)));
  return { diskId: sector.readUInt32LE(DISK_ID_OFFSET), entries };
}

function toEntry({ id, flag, start, blockCount }: DosSlot, number: number): DosEntry {
  return { number, id, start, blockCount, active: flag === ACTIVE };
}

function readLogicals(device: BlockDevice, extendedStart: number): DosSlot[] {
  const logicals: DosSlot[] = [];
  const seen = new Set([0]);
  let record = extendedStart;
  while (record < device.blockCount && !seen.has(record) && seen.size <= MAX_RECORDS) {
    seen.add(record);
    const slots = decodeSlots(device.readBlocks(record, 1));
    // A partition counts from its own record, but the link to the next record from the extended partition.
    for (const slot of slots)
      if (slot.id && !isExtended(slot.id)) logicals.push({ ...slot, start: record + slot.start });
    record = extendedStart + (slots.find(({ id }) => isExtended(id))?.start ?? 0);
  }
  return logicals;
}
