import { isErased } from '../../../drivers/flash/cells.ts';
import type { Mtd, ReadResult } from '../../../drivers/flash/mtd.ts';
import { BoardError } from '../../../lib/errors.ts';
import type { Blocks } from './blocks.ts';
import { COMPAT, decodeEcHeader, decodeVidHeader, type EcHeader, HEADER_SIZE, LAYOUT_VOLUME_ID } from './format.ts';
import { type Mapping, meanEraseCount } from './state.ts';

/** So many unreadable blocks in otherwise erased flash are taken for bad blocks, not for somebody's data. */
const TOLERATED_UNREADABLE = 2;

export interface Scan {
  /** By volume and LEB. */
  readonly found: Map<number, Map<number, Mapping>>;
  readonly empty: boolean;
}

/** Some bytes of a PEB, and how well they read. */
interface Reading extends ReadResult {
  readonly bytes: Buffer;
  readonly erased: boolean;
}

function readAt(mtd: Mtd, offset: number, length: number): Reading {
  const bytes = Buffer.alloc(length);
  const { uncorrectable, bitflips } = mtd.read(offset, bytes);
  return { bytes, uncorrectable, bitflips, erased: isErased(bytes) };
}

/** Reads the headers of every PEB, and sorts the PEBs into the state's lists. It writes nothing. */
export function scan(blocks: Blocks): Scan {
  const { mtd, state } = blocks;
  const { vidOffset, lebSize } = state.layout;
  const copies: Mapping[] = [];
  const uncounted: number[] = [];
  let used = 0;
  let unreadable = 0;
  for (let peb = 0; (peb + 1) * mtd.eraseSize <= mtd.size; peb++) {
    const start = peb * mtd.eraseSize;
    if (mtd.isBad(start)) continue;

    const ecArea = readAt(mtd, start, HEADER_SIZE);
    const ec = decodeEcHeader(ecArea.bytes);
    if (ec) countErases(blocks, peb, ec);
    else uncounted.push(peb);

    // The EC header is written first, so nothing follows an erased one.
    const vidArea = ecArea.erased ? ecArea : readAt(mtd, start + vidOffset, HEADER_SIZE);
    const header = decodeVidHeader(vidArea.bytes, lebSize);
    if (header) copies.push(Object.freeze({ peb, header }));
    else if (ec) sortUnmapped(blocks, peb, ecArea, vidArea);
    else state.dirty.add(peb);

    if (!ec && !header && ecArea.uncorrectable) unreadable++;
    else if (!ecArea.erased) used++;
  }
  const mean = meanEraseCount(state);
  for (const peb of uncounted) state.eraseCounts.set(peb, mean);
  return { found: chooseCopies(blocks, copies), empty: used === 0 && unreadable <= TOLERATED_UNREADABLE };
}

/** For a PEB with a good EC header and no good VID header. */
function sortUnmapped({ mtd, state }: Blocks, peb: number, ecArea: Reading, vidArea: Reading): void {
  const { dataOffset, lebSize } = state.layout;
  const readsCleanly = !ecArea.uncorrectable && !vidArea.uncorrectable && vidArea.bitflips === 0;
  const hasBrokenHeader = !vidArea.erased && !vidArea.uncorrectable;
  if (vidArea.erased && readsCleanly) {
    state.free.add(peb);
  } else if (hasBrokenHeader && !readAt(mtd, peb * mtd.eraseSize + dataOffset, lebSize).erased) {
    // No power cut leaves data behind a broken header, so somebody may want it back.
    state.corrupted++;
  } else {
    state.dirty.add(peb);
  }
}

function countErases({ state }: Blocks, peb: number, ec: EcHeader): void {
  const { vidOffset, dataOffset } = state.layout;
  if (ec.vidOffset !== vidOffset) throw new BoardError(`bad VID header offset ${ec.vidOffset}, expected ${vidOffset}`);
  if (ec.dataOffset !== dataOffset) throw new BoardError(`bad data offset ${ec.dataOffset}, expected ${dataOffset}`);
  state.imageSequence ||= ec.imageSequence;
  if (ec.imageSequence && ec.imageSequence !== state.imageSequence) {
    throw new BoardError(
      `bad image sequence number ${ec.imageSequence} in PEB ${peb}, expected ${state.imageSequence}`,
    );
  }
  state.eraseCounts.set(peb, ec.eraseCount);
}

/** Of the PEBs that claim one LEB, the newest wins, unless it is a copy that was never finished. */
function chooseCopies(blocks: Blocks, copies: Mapping[]): Scan['found'] {
  const { state } = blocks;
  const found: Scan['found'] = new Map();
  const key = ({ header }: Mapping): string => `${header.volumeId}:${header.leb}`;
  copies.sort((a, b) => b.header.sequence - a.header.sequence);
  // Of the entries with one key, a Map keeps the last.
  const oldest = new Map(copies.map((copy) => [key(copy), copy]));
  state.sequence = copies[0]?.header.sequence ?? 0;
  for (const copy of copies) {
    const { volumeId, leb, compat, sequence } = copy.header;
    const lebs = found.get(volumeId) ?? new Map<number, Mapping>();
    if (lebs.get(leb)?.header.sequence === sequence) {
      throw new BoardError(`two PEBs hold LEB ${key(copy)} with one sequence number`);
    }
    const mayBeTorn = copy.header.copy && oldest.get(key(copy)) !== copy;
    if (volumeId > LAYOUT_VOLUME_ID && compat !== COMPAT.DELETE) {
      if (compat !== COMPAT.PRESERVE) throw new BoardError(`incompatible internal volume ${key(copy)} found`);
      state.corrupted++;
    } else if (lebs.has(leb) || (mayBeTorn && !blocks.isWhole(copy))) {
      state.dirty.add(copy.peb);
    } else {
      lebs.set(leb, copy);
      found.set(volumeId, lebs);
    }
  }
  return found;
}
