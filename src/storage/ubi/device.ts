import { ERASED } from '../../../drivers/flash/cells.ts';
import type { Mtd } from '../../../drivers/flash/mtd.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { withoutErasedEnd } from '../mtd/padding.ts';
import { Blocks } from './blocks.ts';
import { encodeTable, LAYOUT_COPIES, LAYOUT_VOLUME_ID, ubiCrc, VOLUME_FLAG, type VolumeRecord } from './format.ts';
import type { Mapping, UbiState, Volume } from './state.ts';

/** One PEB is kept for wear levelling, and one for the atomic change of a LEB. */
const WORKING_PEBS = 2;

/** An attached UBI device. */
export class Ubi {
  readonly #blocks: Blocks;

  constructor(
    readonly mtd: Mtd,
    readonly state: UbiState,
  ) {
    this.#blocks = new Blocks(mtd, state);
  }

  /** The user's, by ascending number. */
  get volumes(): Volume[] {
    return [...this.state.volumes.values()].filter(({ id }) => id !== LAYOUT_VOLUME_ID).sort((a, b) => a.id - b.id);
  }

  get goodPebs(): number {
    return this.state.eraseCounts.size;
  }

  get badPebs(): number {
    return Math.floor(this.mtd.size / this.mtd.eraseSize) - this.goodPebs;
  }

  get reservedPebs(): number {
    const { volumes, badReserve } = this.state;
    return [...volumes.values()].reduce((sum, { record }) => sum + record.reservedPebs, WORKING_PEBS + badReserve);
  }

  get availablePebs(): number {
    return this.goodPebs - this.state.corrupted - this.reservedPebs;
  }

  get firstFreeId(): number {
    let id = 0;
    while (this.state.volumes.has(id)) id++;
    return id;
  }

  find(name: ByteString): Volume | undefined {
    return this.volumes.find(({ record }) => record.name === name);
  }

  lebSizeOf({ record }: Volume): number {
    return this.state.layout.lebSize - record.dataPad;
  }

  capacityOf(volume: Volume): number {
    return volume.record.reservedPebs * this.lebSizeOf(volume);
  }

  /** A dynamic volume is always full. A static one that lacks a LEB holds nothing, and is `corrupted`. */
  usageOf(volume: Volume): { lebs: number; bytes: number; corrupted: boolean } {
    const { record, lebs } = volume;
    if (record.type === 'dynamic') {
      return { lebs: record.reservedPebs, bytes: this.capacityOf(volume), corrupted: false };
    }
    const last = lebs.get(lebs.size - 1)?.header;
    if (!last || [...lebs.values()].some(({ header }) => header.usedLebs !== lebs.size)) {
      return { lebs: 0, bytes: 0, corrupted: lebs.size > 0 };
    }
    return { lebs: lebs.size, bytes: (lebs.size - 1) * this.lebSizeOf(volume) + last.dataSize, corrupted: false };
  }

  create(id: number, record: VolumeRecord): void {
    const namesake = this.find(record.name);
    if (this.state.volumes.has(id)) throw new BoardError(`volume ${id} already exists`, 'EEXIST');
    if (namesake) throw new BoardError(`volume "${record.name}" exists (ID ${namesake.id})`, 'EEXIST');
    if (record.reservedPebs > this.availablePebs) {
      throw new BoardError(`not enough PEBs, only ${this.availablePebs} available`, 'ENOSPC');
    }
    this.writeTable(id, record);
    this.state.volumes.set(id, { id, record, lebs: new Map() });
  }

  remove(volume: Volume): void {
    this.writeTable(volume.id, undefined);
    this.state.volumes.delete(volume.id);
    this.#blocks.unmapAll(volume);
  }

  change(volume: Volume, changes: Partial<VolumeRecord>): void {
    const record = { ...volume.record, ...changes };
    this.writeTable(volume.id, record);
    volume.record = record;
  }

  setSkipCheck(volume: Volume, on: boolean): void {
    const { flags } = volume.record;
    this.change(volume, { flags: on ? flags | VOLUME_FLAG.SKIP_CHECK : flags & ~VOLUME_FLAG.SKIP_CHECK });
  }

  /** Gives the volume all the PEBs that are left, once. */
  autoresize(volume: Volume): void {
    const { reservedPebs, flags } = volume.record;
    const more = Math.max(0, this.availablePebs);
    this.change(volume, { reservedPebs: reservedPebs + more, flags: flags & ~VOLUME_FLAG.AUTORESIZE });
  }

  /** Writes both copies of the volume table, each atomically, with another record for `changedId`. */
  writeTable(changedId?: number, record?: VolumeRecord): void {
    const { volumes, layout, readOnly } = this.state;
    const layoutVolume = volumes.get(LAYOUT_VOLUME_ID);
    if (readOnly || !layoutVolume) throw new BoardError('read-only mode', 'EROFS');
    const table = encodeTable(
      Array.from({ length: layout.maxVolumes }, (_, id) => (id === changedId ? record : volumes.get(id)?.record)),
    );
    for (let leb = 0; leb < LAYOUT_COPIES; leb++) this.#blocks.write(layoutVolume, leb, table, { atomic: true });
  }

  checkFits(volume: Volume, length: number): void {
    if (length > this.capacityOf(volume)) throw new BoardError('size > volume size! Aborting!');
  }

  /** Empties a volume to take `total` bytes. Until they have all come, it is marked as damaged, also on flash. */
  beginUpdate(volume: Volume, total: number): void {
    this.checkFits(volume, total);
    if (!volume.record.updateMarker) this.change(volume, { updateMarker: true });
    this.#blocks.unmapAll(volume);
    volume.update = { total, written: 0, pending: new Uint8Array() };
  }

  /** Bytes beyond the total are dropped. */
  continueUpdate(volume: Volume, data: Uint8Array): void {
    const { update } = volume;
    if (!update) throw new BoardError('UBI volume update was not initiated');
    // A failure leaves the marker, and no update to go on with.
    volume.update = undefined;
    const lebSize = this.lebSizeOf(volume);
    const isStatic = volume.record.type === 'static';
    const usedLebs = isStatic ? Math.ceil(update.total / lebSize) : 0;
    let rest = update.pending.length ? Buffer.concat([update.pending, data]) : data;
    while (update.written < update.total) {
      const size = Math.min(lebSize, update.total - update.written);
      if (rest.length < size) {
        volume.update = { ...update, pending: Uint8Array.from(rest) };
        return;
      }
      // Erased pages at the end of a dynamic LEB stay unwritten, so that a filesystem can still program them.
      const piece = isStatic ? rest.subarray(0, size) : withoutErasedEnd(rest.subarray(0, size));
      if (piece.length) this.#blocks.write(volume, update.written / lebSize, piece, { usedLebs });
      update.written += size;
      rest = rest.subarray(size);
    }
    this.change(volume, { updateMarker: false });
  }

  /** Reads from the start of a volume. */
  read(volume: Volume, into: Uint8Array): void {
    if (volume.update) throw new BoardError('updating', 'EBUSY');
    if (volume.record.updateMarker) throw new BoardError('damaged volume, update marker is set', 'EBADMSG');
    if (this.usageOf(volume).corrupted) {
      throw new BoardError(`static volume ${volume.id} misses LEBs - corrupted`, 'EBADMSG');
    }
    const lebSize = this.lebSizeOf(volume);
    for (let done = 0; done < into.length; done += lebSize) {
      this.#readLeb(volume, done / lebSize, into.subarray(done, done + lebSize));
    }
  }

  #readLeb(volume: Volume, leb: number, into: Uint8Array): void {
    const mapping = volume.lebs.get(leb);
    into.fill(ERASED);
    if (!mapping) return;
    const { type, dataSize, dataCrc } = mapping.header;
    const data = Buffer.allocUnsafe(type === 'static' ? dataSize : into.length);
    const { bitflips, uncorrectable } = this.#blocks.read(mapping, data);
    const where = `LEB ${volume.id}:${leb} in PEB ${mapping.peb}`;
    if (uncorrectable) throw new BoardError(`ECC error in ${where}`, 'EBADMSG');
    if (type === 'static' && !(volume.record.flags & VOLUME_FLAG.SKIP_CHECK) && ubiCrc(data) !== dataCrc) {
      throw new BoardError(`CRC error in ${where}`, 'EBADMSG');
    }
    into.set(data.subarray(0, into.length));
    const isWearing = bitflips > 0 && bitflips >= this.mtd.bitflipThreshold;
    if (isWearing && !this.state.readOnly) this.#scrub(volume, mapping, data);
  }

  /**
   * Moves a LEB while its flipped bits can still be corrected. If it cannot be moved, it stays, and that is no failure.
   * `read` is what was just read from it: all of a static LEB, but maybe only the start of a dynamic one.
   */
  #scrub(volume: Volume, mapping: Mapping, read: Uint8Array): void {
    const { type, leb, usedLebs } = mapping.header;
    let data = read;
    if (type === 'dynamic') {
      const whole = Buffer.allocUnsafe(this.lebSizeOf(volume));
      if (this.#blocks.read(mapping, whole).uncorrectable) return;
      data = withoutErasedEnd(whole);
    }
    attempt(() => this.#blocks.write(volume, leb, data, { usedLebs }));
  }
}
