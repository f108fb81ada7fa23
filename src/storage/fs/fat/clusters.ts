import { BoardError } from '../../../../lib/errors.ts';
import { u32le } from '../../../../lib/record.ts';
import { readVolume, type Volume } from '../../block/volume.ts';
import type { Run } from '../runs.ts';
import { clusterOffset, damaged, END_MARK_COUNT, entryMask, FIRST_CLUSTER, type Geometry } from './geometry.ts';
import { Table } from './table.ts';

const FREE = 0;

/** FAT32's FSInfo sector. Despite its name, `nxtFree` holds the cluster that was allocated last. */
const FS_INFO = { leadSig: u32le(0), freeCount: u32le(488), nxtFree: u32le(492) };
const FS_INFO_SIZE = 512;
const LEAD_SIGNATURE = 0x41615252;
const UNKNOWN_COUNT = 0xffffffff;

/** The clusters of a file or directory, in order. */
export type Chain = readonly number[];

/** A part of a chain whose clusters are neighbours. */
interface ClusterRow {
  readonly first: number;
  count: number;
}

export function toRows(chain: Chain): ClusterRow[] {
  const rows: ClusterRow[] = [];
  for (const cluster of chain) {
    const last = rows.at(-1);
    if (last && last.first + last.count === cluster) last.count++;
    else rows.push({ first: cluster, count: 1 });
  }
  return rows;
}

/** Follows, allocates and frees cluster chains. Nothing reaches the volume before `save`. */
export class Clusters {
  readonly #table: Table;
  readonly #endMark: number;
  #lastAllocated: number | undefined;
  #freedSinceSave = 0;

  constructor(
    readonly volume: Volume,
    readonly geometry: Geometry,
  ) {
    this.#table = new Table(volume, geometry);
    this.#endMark = entryMask(geometry.bits);
  }

  countFor(size: number): number {
    return Math.ceil(size / this.geometry.clusterSize);
  }

  /** Stops before a cluster that is marked free, so that a file cut short by a power cut can still be replaced. */
  rows(start: number): ClusterRow[] {
    const rows: ClusterRow[] = [];
    if (start === FREE) return rows;
    // Brent's way to find a loop: it must come back to a landmark, which moves on whenever the count of rows doubles.
    let landmark = FREE;
    let first = start;
    for (;;) {
      if (first < FIRST_CLUSTER || first > this.geometry.lastCluster) {
        throw damaged(`a chain leads to cluster ${first}, which does not exist`);
      }
      if (first === landmark) throw damaged(`the chain from cluster ${start} has a loop`);
      if ((rows.length & (rows.length - 1)) === 0) landmark = first;
      const last = this.#table.endOfRow(first);
      const next = this.#table.get(last);
      rows.push({ first, count: last - first + (next === FREE ? 0 : 1) });
      if (next === FREE || next > this.#endMark - END_MARK_COUNT) return rows;
      first = next;
    }
  }

  chain(start: number): Chain {
    const chain: number[] = [];
    for (const { first, count } of this.rows(start)) {
      for (let index = 0; index < count; index++) chain.push(first + index);
    }
    return chain;
  }

  /** Where the first `size` bytes of `rows` are, as far as they reach. */
  runs(rows: readonly ClusterRow[], size: number): Run[] {
    const runs: Run[] = [];
    let fileOffset = 0;
    for (const { first, count } of rows) {
      const length = Math.min(count * this.geometry.clusterSize, size - fileOffset);
      if (length === 0) break;
      const volumeOffset = clusterOffset(this.geometry, first);
      if (volumeOffset + length > this.volume.size) throw damaged('it is cut off');
      runs.push({ fileOffset, volumeOffset, length });
      fileOffset += length;
    }
    return runs;
  }

  /** Writes `data` at `offset` in `chain`, with one transfer for each contiguous run. */
  write(chain: Chain, offset: number, data: Uint8Array): void {
    for (const { fileOffset, volumeOffset, length } of this.runs(toRows(chain), offset + data.length)) {
      const start = Math.max(fileOffset, offset);
      const end = fileOffset + length;
      if (start >= end) continue;
      this.volume.write(volumeOffset + start - fileOffset, data.subarray(start - offset, end - offset));
    }
  }

  /** Finds clusters without taking them, so that a full disk is known before anything changes. */
  findFree(count: number): number[] {
    const found: number[] = [];
    if (count <= 0) return found;
    const { lastCluster, dataOffset, clusterSize } = this.geometry;
    const last = Math.min(lastCluster, Math.floor((this.volume.size - dataOffset) / clusterSize) + 1);
    let cluster = this.#lastAllocated ?? this.#lastAllocatedOnDisk() ?? last;
    for (let left = last - 1; left > 0 && found.length < count; left--) {
      cluster = cluster >= last ? FIRST_CLUSTER : Math.max(cluster + 1, FIRST_CLUSTER);
      if (this.#table.get(cluster) === FREE) found.push(cluster);
    }
    if (found.length < count) throw new BoardError('no space left on the FAT filesystem', 'ENOSPC');
    return found;
  }

  /** Turns `before` into `after`; the shorter of the two is the start of the other. */
  relink(before: Chain, after: Chain): void {
    const lastShared = Math.min(before.length, after.length) - 1;
    for (let index = Math.max(0, lastShared); index < after.length; index++) {
      this.#table.set(after[index] ?? FREE, after[index + 1] ?? this.#endMark);
    }
    for (const cluster of before.slice(after.length)) this.#table.set(cluster, FREE);
    if (after.length > before.length) this.#lastAllocated = after.at(-1);
    this.#freedSinceSave += before.length - after.length;
  }

  /** The clusters' contents reach the medium before the FAT, and the FAT before what is written next. */
  save(): void {
    this.volume.flush();
    this.#table.save();
    if (this.#freedSinceSave !== 0) this.#saveInfo();
    this.#freedSinceSave = 0;
    this.volume.flush();
  }

  #saveInfo(): void {
    const { infoOffset, lastCluster } = this.geometry;
    const info = this.#readInfo();
    if (!info || !infoOffset) return;
    const freeBefore = FS_INFO.freeCount.read(info);
    const freeAfter = freeBefore + this.#freedSinceSave;
    const isPlausible = [freeBefore, freeAfter].every((count) => count >= 0 && count < lastCluster);
    FS_INFO.freeCount.write(info, isPlausible ? freeAfter : UNKNOWN_COUNT);
    if (this.#lastAllocated) FS_INFO.nxtFree.write(info, this.#lastAllocated);
    this.volume.write(infoOffset, info);
  }

  #lastAllocatedOnDisk(): number | undefined {
    const info = this.#readInfo();
    return info && FS_INFO.nxtFree.read(info);
  }

  /** Undefined if the filesystem has no valid FSInfo sector. */
  #readInfo(): Buffer | undefined {
    if (!this.geometry.infoOffset) return undefined;
    const info = readVolume(this.volume, this.geometry.infoOffset, FS_INFO_SIZE);
    return FS_INFO.leadSig.read(info) === LEAD_SIGNATURE ? info : undefined;
  }
}
