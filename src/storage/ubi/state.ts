import type { Mtd } from '../../../drivers/flash/mtd.ts';
import { BoardError } from '../../../lib/errors.ts';
import { alignDown, alignUp } from '../../../lib/numbers.ts';
import { HEADER_SIZE, MAX_VOLUMES, RECORD_SIZE, type VidHeader, type VolumeRecord } from './format.ts';

const VID_ALIGNMENT = 4;

/** Where things are in a physical erase block (PEB). What follows the headers is a logical erase block (LEB). */
export interface PebLayout {
  readonly vidOffset: number;
  /** The start of the subpage that holds the VID header. */
  readonly vidSubpage: number;
  readonly dataOffset: number;
  readonly lebSize: number;
  readonly maxVolumes: number;
}

/** The PEB that holds a LEB. */
export interface Mapping {
  readonly peb: number;
  readonly header: VidHeader;
}

export interface Volume {
  readonly id: number;
  record: VolumeRecord;
  readonly lebs: Map<number, Mapping>;
  /** An update that has been given only part of its bytes. `pending` are those short of a whole LEB. */
  update?: { readonly total: number; written: number; pending: Uint8Array } | undefined;
}

/** What an attached device holds in RAM. It is plain data, to be kept in a slot. */
export interface UbiState {
  readonly layout: PebLayout;
  readonly readOnly: boolean;
  imageSequence: number;
  /** That of the newest VID header. */
  sequence: number;
  /** By PEB, for all that are not bad. */
  readonly eraseCounts: Map<number, number>;
  readonly free: Set<number>;
  /** PEBs that must be erased before they are free. */
  readonly dirty: Set<number>;
  /** PEBs that hold something unreadable, and are left alone. */
  corrupted: number;
  /** How many PEBs are set aside to replace those that go bad. */
  badReserve: number;
  /** The layout volume, which holds the volume table, is one of them. */
  readonly volumes: Map<number, Volume>;
}

export function meanEraseCount({ eraseCounts }: UbiState): number {
  if (eraseCounts.size === 0) return 0;
  const total = [...eraseCounts.values()].reduce((sum, count) => sum + count, 0);
  return Math.floor(total / eraseCounts.size);
}

/** `vidOffset` 0 puts the VID header into the first subpage after the EC header. */
export function layoutOf({ subpageSize, writeSize, eraseSize }: Mtd, vidOffset: number): PebLayout {
  const first = alignUp(HEADER_SIZE, subpageSize);
  const offset = vidOffset || first;
  const dataOffset = alignUp(offset + HEADER_SIZE, writeSize);
  const lebSize = eraseSize - dataOffset;
  if (offset < first || offset % VID_ALIGNMENT || lebSize < RECORD_SIZE) {
    throw new BoardError(`bad VID header offset ${offset}: on this flash the first possible one is ${first}`);
  }
  const maxVolumes = Math.min(MAX_VOLUMES, Math.floor(lebSize / RECORD_SIZE));
  return { vidOffset: offset, vidSubpage: alignDown(offset, subpageSize), dataOffset, lebSize, maxVolumes };
}
