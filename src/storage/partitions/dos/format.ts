import { hex } from '../../../../lib/numbers.ts';
import { raw, u8, u16be, u32le, writeRecord } from '../../../../lib/record.ts';
import type { BlockSpan } from '../../block/block-volume.ts';

export const ACTIVE = 0x80;
export const PRIMARY_COUNT = 4;
export const MAX_LBA = 0xffffffff;

const SLOT_SIZE = 16;
const SIGNATURE = 0x55aa;
const EXTENDED_IDS = [0x05, 0x0f, 0x85];

/** The first block of a disk, and the block before each logical partition. */
export const BOOT_RECORD = {
  diskSignature: u32le(440),
  partitionRecords: raw(446, PRIMARY_COUNT * SLOT_SIZE),
  /** With its bytes in the order in which U-Boot prints them. */
  signature: u16be(510),
};

const SLOT = {
  bootIndicator: u8(0),
  startingChs: raw(1, 3),
  osType: u8(4),
  endingChs: raw(5, 3),
  startingLba: u32le(8),
  sizeInLba: u32le(12),
};

// The usual geometry, and the usual address for a block beyond its reach.
const HEADS = 255;
const SECTORS_PER_TRACK = 63;
const LAST_CYLINDER = 1023;
const CHS_OUT_OF_REACH = Uint8Array.of(0xfe, 0xff, 0xff);
const NO_CHS = Uint8Array.of(0, 0, 0);

/** One of the four places in a boot record. */
export interface DosSlot extends BlockSpan {
  readonly flag: number;
  /** The partition's type; 0 marks an unused place. */
  readonly id: number;
}

export interface NewDosSlot extends DosSlot {
  /** The block that `start` counts from, which the CHS addresses need. Without it they are 0. */
  readonly base?: number;
}

export interface DosEntry extends BlockSpan {
  readonly number: number;
  readonly id: number;
  readonly active: boolean;
}

export function isExtended(id: number): boolean {
  return EXTENDED_IDS.includes(id);
}

/** What Linux takes as `root=PARTUUID=`. */
export function dosPartitionUuid(diskId: number, number: number): string {
  return `${hex(diskId, 8)}-${hex(number, 2)}`;
}

/** Empty if the sector lacks the signature of a boot record. */
export function decodeSlots(sector: Buffer): DosSlot[] {
  if (BOOT_RECORD.signature.read(sector) !== SIGNATURE) return [];
  const records = BOOT_RECORD.partitionRecords.read(sector);
  const slots: DosSlot[] = [];
  for (let at = 0; at < records.length; at += SLOT_SIZE) {
    slots.push({
      flag: SLOT.bootIndicator.read(records, at),
      id: SLOT.osType.read(records, at),
      start: SLOT.startingLba.read(records, at),
      blockCount: SLOT.sizeInLba.read(records, at),
    });
  }
  return slots;
}

/** Makes `sector` a boot record with these slots, and returns it. */
export function encodeSlots(sector: Buffer, slots: readonly NewDosSlot[]): Buffer {
  const records = BOOT_RECORD.partitionRecords.read(sector);
  for (const [index, { flag, id, start, blockCount, base }] of slots.entries()) {
    const chs = (offset: number): Uint8Array => (base === undefined ? NO_CHS : toChs(base + start + offset));
    const values = {
      bootIndicator: flag,
      startingChs: chs(0),
      osType: id,
      endingChs: chs(Math.max(blockCount - 1, 0)),
      startingLba: start,
      sizeInLba: blockCount,
    };
    writeRecord(SLOT, records, values, index * SLOT_SIZE);
  }
  BOOT_RECORD.signature.write(sector, SIGNATURE);
  return sector;
}

function toChs(block: number): Uint8Array {
  const cylinder = Math.floor(block / (HEADS * SECTORS_PER_TRACK));
  if (cylinder > LAST_CYLINDER) return CHS_OUT_OF_REACH;
  const head = Math.floor(block / SECTORS_PER_TRACK) % HEADS;
  const sector = (block % SECTORS_PER_TRACK) + 1;
  // The two high bits of the cylinder lie above the six bits of the sector.
  return Uint8Array.of(head, sector | ((cylinder >> 8) << 6), cylinder & 0xff);
}
