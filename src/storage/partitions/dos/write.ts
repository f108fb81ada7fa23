import type { BlockDevice } from '../../../../drivers/block/block-device.ts';
import { BoardError } from '../../../../lib/errors.ts';
import { MiB } from '../../../../lib/numbers.ts';
import {
  ACTIVE,
  BOOT_RECORD,
  type DosEntry,
  encodeSlots,
  isExtended,
  MAX_LBA,
  type NewDosSlot,
  PRIMARY_COUNT,
} from './format.ts';

const EXTENDED_LINK = 0x05;

/**
 * Fills in each start or size that is 0. The first four are the primary partitions; the rest go into the extended one,
 * each 1 MiB after its own record.
 */
export function layOutDos(device: BlockDevice, wanted: readonly DosEntry[]): DosEntry[] {
  const gap = MiB / device.blockSize;
  const primaries = layOut(wanted.slice(0, PRIMARY_COUNT), gap, device.blockCount, 0);
  if (wanted.length <= PRIMARY_COUNT) return primaries;
  const extended = primaries.find(({ id }) => isExtended(id));
  if (!extended) throw new BoardError('extended partition is needed for more than 4 partitions');
  const end = extended.start + extended.blockCount;
  return [...primaries, ...layOut(wanted.slice(PRIMARY_COUNT), extended.start, end, gap)];
}

function layOut(wanted: readonly DosEntry[], from: number, end: number, gap: number): DosEntry[] {
  let free = from;
  return wanted.map((entry, index) => {
    const start = entry.start || free + gap;
    const blockCount = entry.blockCount || roomBefore(wanted.slice(index + 1), end, gap) - start;
    const lacksRecord = gap > 0 && start <= free;
    if (lacksRecord || blockCount < 0 || start + blockCount > MAX_LBA) {
      throw new BoardError(`partition ${entry.number} does not fit`);
    }
    free = start + blockCount;
    return { ...entry, start, blockCount };
  });
}

/** Where a partition must end to leave room for those after it, up to the first that has a fixed start. */
function roomBefore(later: readonly DosEntry[], end: number, gap: number): number {
  let needed = 0;
  for (const { start, blockCount } of later) {
    if (start) return start - gap - needed;
    needed += blockCount + gap;
  }
  return end - needed;
}

/** As with U-Boot, boot code in the first block is lost. That block goes last, since it leads to the others. */
export function writeDosTable(device: BlockDevice, diskId: number, entries: readonly DosEntry[]): void {
  const primaries = entries.slice(0, PRIMARY_COUNT);
  const logicals = entries.slice(PRIMARY_COUNT);
  const base = primaries.find(({ id }) => isExtended(id))?.start ?? 0;
  const records = logicals.map((entry, index) => {
    const previous = logicals[index - 1];
    const next = logicals[index + 1];
    const block = previous ? endOf(previous) : base;
    device.checkRange(block, 1);
    const slots = [toSlot(entry, block)];
    if (next) slots.push(linkTo(next, endOf(entry), base));
    return { block, slots };
  });
  for (const { block, slots } of records) device.write(block, encodeSlots(Buffer.alloc(device.blockSize), slots));
  device.flush();
  const primarySlots = primaries.map((entry) => toSlot(entry, 0));
  const sector = encodeSlots(Buffer.alloc(device.blockSize), primarySlots);
  BOOT_RECORD.diskSignature.write(sector, diskId);
  device.write(0, sector);
  device.flush();
}

function endOf({ start, blockCount }: DosEntry): number {
  return start + blockCount;
}

/** The slot that leads to `next`, whose record is in the block `record`. It spans the record and the partition. */
function linkTo(next: DosEntry, record: number, base: number): NewDosSlot {
  return { flag: 0, id: EXTENDED_LINK, start: record - base, blockCount: endOf(next) - record, base };
}

function toSlot({ active, id, start, blockCount }: DosEntry, base: number): NewDosSlot {
  return { flag: active ? ACTIVE : 0, id, start: start - base, blockCount, base };
}
