import { BoardError } from '../../../../lib/errors.ts';
import { readVolume, type Volume } from '../../block/volume.ts';
import type { Run } from '../runs.ts';
import { clusterOffset, damaged, entryMask, FIRST_CLUSTER, type Layout } from './layout.ts';
import { Table } from './table.ts';

const FREE = 0;
const INFO = { size: 512, signature: 0x41615252, freeCount: 488, lastAllocated: 492 };

/** The clusters of a file or directory, in order. */
export type Chain = readonly number[];

/** A part of a chain whose clusters are neighbours. */
interface Extent {
  readonly first: number;
  count: number;
}

export function toExtents(chain: Chain): Extent[] {
  const extents: Extent[] = [];
  for (const cluster of chain) {
    const last = extents.at(-1);
    if (last && last.first + last.count === cluster) last.count++;
    else extents.push({ first: cluster, count: 1 });
  }
  return extents;
}

/** Follows, allocates and frees cluster chains. Nothing reaches the volume before `save`. */
export class Clusters {
  readonly #table: Table;
  readonly #endMark: number;
  #lastAllocated: number | undefined;
  #freedSinceSave = 0;

  constructor(
    readonly volume: Volume,
    readonly layout: Layout,
  ) {
    this.#table = new Table(volume, layout);
    this.#endMark = entryMask(layout.bits);
  }

  countFor(size: number): number {
    return Math.ceil(size / this.layout.clusterSize);
  }

  /** Stops before a cluster that is marked free, so that a file cut short by a power cut can still be replaced. */
  extents(start: number): Extent[] {
    const extents: Extent[] = [];
    if (start === FREE) return extents;
    // A loop must come back to the landmark, which moves on at every power of two.
    for (let first = start, landmark = FREE; ; ) {
      if (first < FIRST_CLUSTER || first > this.layout.lastCluster) {
        throw damaged(`a chain leads to cluster ${first}, which does not exist`);
      }
      if (first === landmark) throw damaged(`the chain from cluster ${start} has a loop`);
      if ((extents.length & (extents.length - 1)) === 0) landmark = first;
      const last = this.#table.endOfRow(first);
      const next = this.#table.get(last);
      extents.push({ first, count: last - first + (next === FREE ? 0 : 1) });
      if (next === FREE || next >= this.#endMark - 7) return extents;
      first = next;
    }
  }

  chain(start: number): Chain {
    const chain: number[] = [];
    for (const { first, count } of this.extents(start)) {
      for (let index = 0; index < count; index++) chain.push(first + index);
    }
    return chain;
  }

  /** Where the first `size` bytes of `extents` are, as far as they reach. */
  runs(extents: readonly Extent[], size: number): Run[] {
    const runs: Run[] = [];
    let fileOffset = 0;
    for (const { first, count } of extents) {
      const length = Math.min(count * this.layout.clusterSize, size - fileOffset);
      if (length === 0) break;
      const volumeOffset = clusterOffset(this.layout, first);
      if (volumeOffset + length > this.volume.size) throw damaged('it is cut off');
      runs.push({ fileOffset, volumeOffset, length });
      fileOffset += length;
    }
    return runs;
  }

  /** Writes `data` at `offset` in `chain`, with one transfer for each contiguous run. */
  write(chain: Chain, offset: number, data: Uint8Array): void {
    for (const { fileOffset, volumeOffset, length } of this.runs(toExtents(chain), offset + data.length)) {
      const start = Math.max(fileOffset, offset);
      const end = fileOffset + length;
      if (start < end)
        this.volume.write(volumeOffset + start - fileOffset, data.subarray(start - offset, end - offset));
    }
  }

  /** Finds clusters without taking them, so that a full disk is known before anything changes. */
  findFree(count: number): number[] {
    const found: number[] = [];
    if (count <= 0) return found;
    const { lastCluster, dataOffset, clusterSize } = this.layout;
    const last = Math.min(lastCluster, Math.floor((this.volume.size - dataOffset) / clusterSize) + 1);
    let cluster = this.#lastAllocated ?? this.#readInfo()?.readUInt32LE(INFO.lastAllocated) ?? last;
    for (let left = last - 1; left > 0 && found.length < count; left--) {
      cluster = cluster >= last ? FIRST_CLUSTER : Math.max(cluster + 1, FIRST_CLUSTER);
      if (this.#table.get(cluster) === FREE) found.push(cluster);
    }
    if (found.length < count) throw new BoardError('no space left on the FAT filesystem', 'ENOSPC');
    return found;
  }

  /** Turns `before` into `after`; the shorter of the two is the start of the other. */
  relink(before: Chain, after: Chain): void {
    for (let index = Math.max(0, Math.min(before.length, after.length) - 1); index < after.length; index++) {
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
    const info = this.#freedSinceSave === 0 ? undefined : this.#readInfo();
    if (info && this.layout.infoOffset) {
      const free = info.readUInt32LE(INFO.freeCount);
      const isPlausible = [free, free + this.#freedSinceSave].every((n) => n >= 0 && n < this.layout.lastCluster);
      info.writeUInt32LE(isPlausible ? free + this.#freedSinceSave : 0xffffffff, INFO.freeCount);
      if (this.#lastAllocated) info.writeUInt32LE(this.#lastAllocated, INFO.lastAllocated);
      this.volume.write(this.layout.infoOffset, info);
    }
    this.#freedSinceSave = 0;
    this.volume.flush();
  }

  /** FAT32's FSInfo sector. */
  #readInfo(): Buffer | undefined {
    if (!this.layout.infoOffset) return undefined;
    const info = readVolume(this.volume, this.layout.infoOffset, INFO.size);
    return info.readUInt32LE(0) === INFO.signature ? info : undefined;
  }
}
