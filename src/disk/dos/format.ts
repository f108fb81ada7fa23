import type { Extent } from '../block-volume.ts';

export const DISK_ID_OFFSET = 440;
export const TABLE_OFFSET = 446;
const SLOT_SIZE = 16;
const SIGNATURE_OFFSET = 510;
const SIGNATURE = 0xaa55;
export const ACTIVE = 0x80;
export const PRIMARY_COUNT = 4;

/** One of the four places in a boot record. */
export interface DosSlot extends Extent {
  readonly flag: number;
  /** The partition's type; 0 marks an unused place. */
  readonly id: number;
}

export interface DosEntry extends Extent {
  readonly number: number;
  readonly id: number;
  readonly active: boolean;
}

export function isExtended(id: number): boolean {
  return id === 0x05 || id === 0x0f || id === 0x85;
}

/** Empty if the sector lacks the signature of a boot record. */
export function decodeSlots(sector: Buffer): DosSlot[] {
  if (sector.readUInt16LE(SIGNATURE_OFFSET) !== SIGNATURE) return [];
  return Array.from({ length: PRIMARY_COUNT }, (_, index) => {
    const slot = sector.subarray(TABLE_OFFSET + index * SLOT_SIZE);
    return {
      flag: slot.readUInt8(0),
      id: slot.readUInt8(4),
      start: slot.readUInt32LE(8),
      blockCount: slot.readUInt32LE(12),
    };
  });
}
