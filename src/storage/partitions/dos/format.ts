import type { Extent } from '../../block/block-volume.ts';

export const DISK_ID_OFFSET = 440;
const TABLE_OFFSET = 446;
const SLOT_SIZE = 16;
export const SIGNATURE_OFFSET = 510;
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

/** `base` is the block that a slot's start counts from, which its CHS addresses need. Without it they are 0. */
export function encodeSlots(sector: Buffer, slots: readonly (DosSlot & { readonly base?: number })[]): Buffer {
  for (const [index, { flag, id, start, blockCount, base }] of slots.entries()) {
    const slot = sector.subarray(TABLE_OFFSET + index * SLOT_SIZE);
    const chs = (offset: number): number[] => (base === undefined ? [0, 0, 0] : toChs(base + start + offset));
    slot.set([flag, ...chs(0), id, ...chs(Math.max(blockCount - 1, 0))]);
    slot.writeUInt32LE(start, 8);
    slot.writeUInt32LE(blockCount, 12);
  }
  sector.writeUInt16LE(SIGNATURE, SIGNATURE_OFFSET);
  return sector;
}

/** With the usual geometry of 255 heads and 63 sectors, and the usual value for a block beyond its reach. */
function toChs(block: number): number[] {
  const cylinder = Math.floor(block / (255 * 63));
  if (cylinder > 1023) return [0xfe, 0xff, 0xff];
  return [Math.floor(block / 63) % 255, ((block % 63) + 1) | ((cylinder >> 8) << 6), cylinder & 0xff];
}
