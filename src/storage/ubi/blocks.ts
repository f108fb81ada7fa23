import { ERASED } from '../../../drivers/flash/cells.ts';
import type { Mtd, ReadResult } from '../../../drivers/flash/mtd.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { padded } from '../mtd/padding.ts';
import { COMPAT, encodeEcHeader, encodeVidHeader, LAYOUT_VOLUME_ID, ubiCrc, type VidHeader } from './format.ts';
import type { Mapping, UbiState, Volume } from './state.ts';

/** A write is tried in so many PEBs before it fails. */
const WRITE_ATTEMPTS = 4;

/** Maps LEBs to PEBs. It always takes the least worn PEB, and retires those that fail. */
export class Blocks {
  constructor(
    readonly mtd: Mtd,
    readonly state: UbiState,
  ) {}

  read({ peb }: Mapping, into: Uint8Array): ReadResult {
    return this.mtd.read(peb * this.mtd.eraseSize + this.state.layout.dataOffset, into);
  }

  /** Whether the data has the CRC that the header gives. */
  isWhole(mapping: Mapping): boolean {
    const data = Buffer.alloc(mapping.header.dataSize);
    this.read(mapping, data);
    return ubiCrc(data) === mapping.header.dataCrc;
  }

  /**
   * Puts a LEB into a new PEB, and only then erases the one that held it. If there is such a one, or with `atomic`,
   * the header says that this is a copy, so that after a power cut the LEB has all of its old data or all of the new.
   */
  write(volume: Volume, leb: number, data: Uint8Array, { usedLebs = 0, atomic = false } = {}): void {
    const { type, dataPad } = volume.record;
    const old = volume.lebs.get(leb);
    const copy = atomic || old !== undefined;
    const stored = type === 'static' ? data : padded(data, this.mtd.writeSize);
    const summed = copy || type === 'static';
    const header = {
      type,
      copy,
      volumeId: volume.id,
      leb,
      usedLebs,
      dataPad,
      dataSize: summed ? stored.length : 0,
      dataCrc: summed ? ubiCrc(stored) : 0,
      compat: volume.id === LAYOUT_VOLUME_ID ? COMPAT.REJECT : 0,
    };
    volume.lebs.set(leb, this.#place(header, data));
    if (old) this.#recycle(old.peb);
  }

  unmapAll(volume: Volume): void {
    for (const [leb, { peb }] of volume.lebs) {
      volume.lebs.delete(leb);
      this.#recycle(peb);
    }
  }

  eraseDirty(): void {
    for (const peb of this.state.dirty) this.#recycle(peb);
  }

  #place(fields: Omit<VidHeader, 'sequence'>, data: Uint8Array): Mapping {
    const { vidOffset, vidSubpage, dataOffset } = this.state.layout;
    for (let attempts = 1; ; attempts++) {
      const peb = this.#take();
      this.state.sequence++;
      const header = { ...fields, sequence: this.state.sequence };
      const failure = this.#attemptOnPeb(peb, (start) => {
        const gap = Buffer.alloc(vidOffset - vidSubpage, ERASED);
        this.mtd.write(start + vidSubpage, Buffer.concat([gap, encodeVidHeader(header)]));
        this.mtd.write(start + dataOffset, data);
      });
      if (!failure) return Object.freeze({ peb, header });
      if (attempts === WRITE_ATTEMPTS) throw failure;
    }
  }

  /** The least worn of the free PEBs. A dirty one is erased only if none is free. */
  #take(): number {
    const { free, dirty, eraseCounts } = this.state;
    for (const peb of dirty) {
      if (free.size > 0) break;
      this.#recycle(peb);
    }
    const wear = (peb: number): number => eraseCounts.get(peb) ?? 0;
    let best: number | undefined;
    for (const peb of free) {
      if (best === undefined || wear(peb) < wear(best)) best = peb;
    }
    if (best === undefined) throw new BoardError('no free eraseblocks', 'ENOSPC');
    free.delete(best);
    return best;
  }

  /** Erases a PEB and gives it its EC header, which makes it free. */
  #recycle(peb: number): void {
    const { free, dirty, eraseCounts, layout, imageSequence } = this.state;
    const eraseCount = (eraseCounts.get(peb) ?? 0) + 1;
    dirty.delete(peb);
    const failure = this.#attemptOnPeb(peb, (start) => {
      this.mtd.erase(start);
      this.mtd.write(start, encodeEcHeader({ ...layout, eraseCount, imageSequence }));
    });
    if (failure) return;
    eraseCounts.set(peb, eraseCount);
    free.add(peb);
  }

  /** Like `attempt`, for the failure of a NAND block, which it then marks bad. Any other failure is thrown. */
  #attemptOnPeb(peb: number, change: (start: number) => void): BoardError | undefined {
    const { mtd, state } = this;
    const failure = attempt(() => change(peb * mtd.eraseSize));
    if (!failure) return undefined;
    if (failure.code !== 'EIO' || mtd.type !== 'nand') throw failure;
    // A block that takes no mark is found again by the next attach.
    attempt(() => mtd.markBad(peb * mtd.eraseSize));
    state.eraseCounts.delete(peb);
    state.badReserve = Math.max(0, state.badReserve - 1);
    return failure;
  }
}
