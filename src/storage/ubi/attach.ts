import type { Mtd } from '../../../drivers/flash/mtd.ts';
import { sameBytes } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { Blocks } from './blocks.ts';
import { Ubi } from './device.ts';
import {
  decodeTable,
  LAYOUT_COPIES,
  LAYOUT_VOLUME_ID,
  RECORD_SIZE,
  VOLUME_FLAG,
  type VolumeRecord,
  type VolumeTable,
} from './format.ts';
import { type Scan, scan } from './scan.ts';
import { layoutOf, type Mapping, type UbiState } from './state.ts';

/** Of 1024 blocks of a NAND chip, so many may go bad in its life. */
const BAD_PER_1024 = 20;

const LAYOUT_RECORD: VolumeRecord = {
  name: 'layout volume',
  type: 'dynamic',
  reservedPebs: LAYOUT_COPIES,
  alignment: 1,
  dataPad: 0,
  updateMarker: false,
  flags: 0,
};

export interface AttachOptions {
  /** 0 for the first place after the EC header. */
  readonly vidOffset: number;
  readonly readOnly: boolean;
  /** Of the whole chip, any of whose bad blocks may turn up in this partition. */
  readonly chipSize: number;
}

/**
 * Reads the UBI on `mtd`, finishes or undoes what a power cut left, and formats it if it is erased. Nothing is
 * written until all of it has been accepted.
 */
export function attach(mtd: Mtd, { vidOffset, readOnly, chipSize }: AttachOptions): { ubi: Ubi; wasEmpty: boolean } {
  const state: UbiState = {
    layout: Object.freeze(layoutOf(mtd, vidOffset)),
    readOnly,
    imageSequence: 0,
    sequence: 0,
    eraseCounts: new Map(),
    free: new Set(),
    dirty: new Set(),
    corrupted: 0,
    badReserve: 0,
    volumes: new Map(),
  };
  const blocks = new Blocks(mtd, state);
  const ubi = new Ubi(mtd, state);
  const { found, empty } = scan(blocks);
  if (empty && readOnly) throw new BoardError('an empty partition cannot be formatted in read-only mode', 'ENOSPC');
  const table = empty ? undefined : readTable(blocks, found.get(LAYOUT_VOLUME_ID));
  for (const [id, record] of table?.records.entries() ?? []) {
    if (record) adopt(state, found, id, record);
  }
  adopt(state, found, LAYOUT_VOLUME_ID, LAYOUT_RECORD);
  // What is left belongs to volumes that were being removed.
  for (const lebs of found.values()) {
    for (const { peb } of lebs.values()) state.dirty.add(peb);
  }

  if (ubi.availablePebs < 0) {
    throw new BoardError(
      `not enough PEBs, required ${ubi.reservedPebs}, available ${ubi.goodPebs - state.corrupted}`,
      'ENOMEM',
    );
  }
  const badLimit = mtd.type === 'nand' ? Math.ceil(((chipSize / mtd.eraseSize) * BAD_PER_1024) / 1024) : 0;
  state.badReserve = Math.min(Math.max(0, badLimit - ubi.badPebs), ubi.availablePebs);
  if (!readOnly) {
    if (!table?.copiesAgree) ubi.writeTable();
    blocks.eraseDirty();
    const growing = ubi.volumes.find(({ record }) => record.flags & VOLUME_FLAG.AUTORESIZE);
    if (growing) ubi.autoresize(growing);
  }
  return { ubi, wasEmpty: empty };
}

interface StoredTable {
  readonly records: VolumeTable;
  readonly copiesAgree: boolean;
}

/** The first copy is written first, so it is the newer one if they differ. */
function readTable(blocks: Blocks, lebs: Map<number, Mapping> | undefined): StoredTable {
  if (!lebs) throw new BoardError('the layout volume was not found');
  const { maxVolumes, lebSize } = blocks.state.layout;
  const read = (leb: number): Buffer => {
    const bytes = Buffer.alloc(maxVolumes * RECORD_SIZE);
    const mapping = lebs.get(leb);
    if (mapping) blocks.read(mapping, bytes);
    return bytes;
  };
  const first = read(0);
  const second = read(1);
  const records = decodeTable(first, lebSize) ?? decodeTable(second, lebSize);
  if (!records) throw new BoardError('both volume tables are corrupted');
  return { records, copiesAgree: sameBytes(first, second) };
}

/** Takes a volume's LEBs out of those that the scan found, and adds the volume to the state. */
function adopt(state: UbiState, found: Scan['found'], id: number, record: VolumeRecord): void {
  const lebs = found.get(id) ?? new Map<number, Mapping>();
  found.delete(id);
  for (const { header } of lebs.values()) {
    if (header.leb >= record.reservedPebs || header.type !== record.type || header.dataPad !== record.dataPad) {
      throw new BoardError(`LEB ${id}:${header.leb} does not agree with the volume table`);
    }
  }
  state.volumes.set(id, { id, record, lebs });
}
