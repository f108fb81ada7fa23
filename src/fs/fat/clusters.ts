import { BoardError } from '../../../lib/errors.ts';
import { readVolume, type Volume } from '../../disk/volume.ts';
import type { Run } from '../runs.ts';
import { clusterOffset, damaged, entryMask, FIRST_CLUSTER, type Layout } from './layout.ts';
import { Table } from './table.ts';

const FREE = 0;
const INFO = { size: 512, signature: 0x41615252, freeCount: 488, lastAllocated: 492 };

/** The clusters of a file or directory, in order. */
export type Chain = readonly number[];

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
  chain(first: number): number[] {
    const chain: number[] = [];
    if (first === FREE) return chain;
    // A loop must come back to the landmark, which moves on at every power of two.
    for (let cluster = first, landmark = FREE; ; ) {
      if (cluster < FIRST_CLUSTER || cluster > this.layout.lastCluster) {
        throw damaged(`a chain leads to cluster ${cluster}, which does not exist`);
      }
      if (cluster === landmark) throw damaged(`the chain from cluster ${first} has a loop`);
      const next = this.#table.get(cluster);
      if (next === FREE) return chain;
      if ((chain.length & (chain.length - 1)) === 0) landmark = cluster;
      chain.push(cluster);
      if (next >= this.#endMark - 7) return chain;
      cluster = next;
    }
  }

  /** Where the first `size` bytes of `chain` are. */
  runs(chain: Chain, size = chain.length * this.layout.clusterSize): Run[] {
    const runs: Run[] = [];
    const count = this.countFor(size);
    for (let start = 0, end = 1; start < count; start = end++) {
      const first = chain[start] ?? FREE;
      while (end < count && chain[end] === first + end - start) end++;
      const fileOffset = start * this.layout.clusterSize;
      const length = Math.min(end * this.layout.clusterSize, size) - fileOffset;
      const volumeOffset = clusterOffset(this.layout, first);
      if (volumeOffset + length > this.volume.size) throw damaged('it is cut off');
      runs.push({ fileOffset, volumeOffset, length });
    }
    return runs;
  }

  /** Writes `data` at `offset` in `chain`, with one transfer for each contiguous run. */
  write(chain: Chain, offset: number, data: Uint8Array): void {
    for (const { fileOffset, volumeOffset, length } of this.runs(chain, offset + data.length)) {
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

  save(): void {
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
  }

  /** FAT32's FSInfo sector. */
  #readInfo(): Buffer | undefined {
    if (!this.layout.infoOffset) return undefined;
    const info = readVolume(this.volume, this.layout.infoOffset, INFO.size);
    return info.readUInt32LE(0) === INFO.signature ? info : undefined;
  }
}
