import { isFilledWith } from '../../../lib/bytes.ts';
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

/** Reads the headers of every PEB, and sorts the PEBs into the state's lists. It writes nothing. */
export function scan(blocks: Blocks): Scan {
  const { mtd, state } = blocks;
  const { vidOffset, dataOffset, lebSize } = state.layout;
  const copies: Mapping[] = [];
  const uncounted: number[] = [];
  let used = 0;
  let unreadable = 0;
  for (let peb = 0; (peb + 1) * mtd.eraseSize <= mtd.size; peb++) {
    if (mtd.isBad(peb * mtd.eraseSize)) continue;
    const read = (offset: number, length = HEADER_SIZE) => {
      const bytes = Buffer.alloc(length);
      const { uncorrectable, bitflips } = mtd.read(peb * mtd.eraseSize + offset, bytes);
      return { bytes, uncorrectable, bitflips, erased: isFilledWith(bytes, 0xff) };
    };
    const first = read(0);
    const ec = decodeEcHeader(first.bytes);
    if (ec) countErases(blocks, peb, ec);
    else uncounted.push(peb);
    const second = first.erased ? first : read(vidOffset);
    const header = decodeVidHeader(second.bytes, lebSize);
    if (header) {
      copies.push(Object.freeze({ peb, header }));
    } else if (ec && second.erased && !first.uncorrectable && !second.uncorrectable && second.bitflips === 0) {
      state.free.add(peb);
    } else if (ec && !second.erased && !second.uncorrectable && !read(dataOffset, lebSize).erased) {
      // No power cut leaves data behind a broken header, so somebody may want it back.
      state.corrupted++;
    } else {
      state.dirty.add(peb);
    }
    if (!ec && !header && first.uncorrectable) unreadable++;
    else if (!first.erased) used++;
  }
  const mean = meanEraseCount(state);
  for (const peb of uncounted) state.eraseCounts.set(peb, mean);
  return { found: chooseCopies(blocks, copies), empty: used === 0 && unreadable <= TOLERATED_UNREADABLE };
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
  const oldest = new Map(copies.map((copy) => [key(copy), copy]));
  state.sequence = copies[0]?.header.sequence ?? 0;
  for (const copy of copies) {
    const { volumeId, leb, compat, sequence } = copy.header;
    const lebs = found.get(volumeId) ?? new Map<number, Mapping>();
    if (lebs.get(leb)?.header.sequence === sequence)
      throw new BoardError(`two PEBs hold LEB ${key(copy)} with one sequence number`);
    const mayBeTorn = copy.header.copy && oldest.get(key(copy)) !== copy;
    if (volumeId > LAYOUT_VOLUME_ID && compat !== COMPAT.DELETE) {
      if (compat !== COMPAT.PRESERVE) throw new BoardError(`incompatible internal volume ${key(copy)} found`);
      state.corrupted++;
    } else if (lebs.has(leb) || (mayBeTorn && !blocks.isWhole(copy))) {
      state.dirty.add(copy.peb);
    } else {
      found.set(volumeId, lebs.set(leb, copy));
    }
  }
  return found;
}
