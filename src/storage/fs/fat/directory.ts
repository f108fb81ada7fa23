import { isFilledWith } from '../../../../lib/bytes.ts';
import { BoardError } from '../../../../lib/errors.ts';
import { alignDown } from '../../../../lib/numbers.ts';
import { openRuns } from '../runs.ts';
import { type Chain, type Clusters, toRows } from './clusters.ts';
import { clusterOffset, damaged, SLOT_SIZE } from './geometry.ts';
import { type ShortName, ShortNames } from './names.ts';
import { type Entry, isFree, longNameSlots, markDeleted, parseEntries, slotsBeforeEnd, withName } from './slots.ts';

const MOST_SLOTS = 65536;

/** Room for a new entry, found before anything is written. */
export interface Placement {
  readonly firstSlot: number;
  readonly shortName: ShortName;
  readonly longName: Buffer;
  /** How many clusters the directory must grow by first. */
  readonly growth: number;
}

/** One directory, held in memory and indexed by name. Every change is written through. */
export class Directory {
  readonly #bySlot = new Map<number, Entry>();
  readonly #byName = new Map<string, Entry>();
  readonly #shortNames = new ShortNames((name) => this.find(name) !== undefined);
  /** For each number of slots, where the search for that many free ones resumes. */
  readonly #searchFrom = new Map<number, number>();
  /** Empty for the fixed root of FAT12 and FAT16. */
  #chain: Chain;
  #bytes: Buffer;
  #slotCount: number;
  /** Slots after the end mark are free whatever they hold, so the mark has to move along with new entries. */
  readonly #hasStaleTail: boolean;

  /** Cluster 0 is the fixed root. */
  constructor(
    readonly clusters: Clusters,
    cluster: number,
  ) {
    const { volume, geometry } = clusters;
    this.#chain = clusters.chain(cluster);
    const size = cluster === 0 ? geometry.rootSize : this.#chain.length * geometry.clusterSize;
    this.#slotCount = size / SLOT_SIZE;
    if (size === 0) throw damaged('a directory has no clusters');
    if (this.#slotCount > MOST_SLOTS) throw damaged(`a directory has more than ${MOST_SLOTS} slots`);
    this.#bytes = Buffer.alloc(size);
    if (cluster === 0) volume.read(geometry.rootOffset, this.#bytes);
    else openRuns(volume, size, clusters.runs(toRows(this.#chain), size)).read(0, this.#bytes);

    const end = slotsBeforeEnd(this.#bytes) * SLOT_SIZE;
    this.#hasStaleTail = !isFilledWith(this.#bytes.subarray(end), 0);
    this.#bytes.fill(0, end);
    this.#index(0, this.#slotCount);
  }

  get entries(): Entry[] {
    return [...this.#bySlot.values()].sort((a, b) => a.slot - b.slot);
  }

  get isEmpty(): boolean {
    return this.entries.every(({ name }) => name === '.' || name === '..');
  }

  /** By long or short name, in any case. */
  find(name: string): Entry | undefined {
    return this.#byName.get(name.toLowerCase());
  }

  slotOf({ slot }: Entry): Buffer {
    return this.#bytes.subarray(slot * SLOT_SIZE, (slot + 1) * SLOT_SIZE);
  }

  place(name: string): Placement {
    const shortName = this.#shortNames.choose(name);
    const longName = longNameSlots(name, shortName);
    const count = longName.length / SLOT_SIZE + 1;
    const firstSlot = this.#findFree(count);
    const end = firstSlot + count;
    const isFixedRoot = this.#chain.length === 0;
    if (isFixedRoot && end > this.#slotCount) throw new BoardError('the root directory is full', 'ENOSPC');
    if (end > MOST_SLOTS) throw new BoardError('the directory is full', 'ENOSPC');
    const growth = this.clusters.countFor(Math.max(0, end - this.#slotCount) * SLOT_SIZE);
    return { firstSlot, shortName, longName, growth };
  }

  /** Clears the free clusters `added` and chains them on. The caller saves the FAT. */
  grow(added: Chain): void {
    if (added.length === 0) return;
    const zeros = Buffer.alloc(added.length * this.clusters.geometry.clusterSize);
    this.clusters.write(added, 0, zeros);
    const chain = this.#chain.concat(added);
    this.clusters.relink(this.#chain, chain);
    this.#chain = chain;
    this.#slotCount += zeros.length / SLOT_SIZE;
    const size = this.#slotCount * SLOT_SIZE;
    if (size > this.#bytes.length) this.#bytes = Buffer.concat([this.#bytes], size * 2);
  }

  add({ firstSlot, shortName, longName }: Placement, slot: Buffer): void {
    const slots = Buffer.concat([longName, withName(slot, shortName)]);
    const end = firstSlot + slots.length / SLOT_SIZE;
    this.#bytes.set(slots, firstSlot * SLOT_SIZE);
    if (this.#hasStaleTail && end < this.#slotCount) this.#save(end, end + 1);
    this.#save(firstSlot, end);
    this.#index(firstSlot, end);
  }

  /** Replaces the short slot of `entry` with one of the same name. */
  update(entry: Entry, slot: Buffer): void {
    this.slotOf(entry).set(slot);
    this.#save(entry.slot, entry.slot + 1);
    this.#forget(entry);
    this.#index(entry.firstSlot, entry.slot + 1);
  }

  delete(entry: Entry): void {
    for (let slot = entry.firstSlot; slot <= entry.slot; slot++) markDeleted(this.#bytes, slot);
    this.#save(entry.firstSlot, entry.slot + 1);
    this.#forget(entry);
    this.#searchFrom.clear();
    this.#shortNames.restart();
  }

  #index(from: number, to: number): void {
    for (const entry of parseEntries(this.#bytes, from, to, this.clusters.geometry)) {
      this.#bySlot.set(entry.slot, entry);
      for (const name of [entry.name, entry.alias]) {
        if (!this.find(name)) this.#byName.set(name.toLowerCase(), entry);
      }
    }
  }

  #forget(entry: Entry): void {
    this.#bySlot.delete(entry.slot);
    for (const name of [entry.name, entry.alias]) {
      if (this.find(name) === entry) this.#byName.delete(name.toLowerCase());
    }
  }

  /** The first of `count` free slots in a row, which may run on past the last cluster. */
  #findFree(count: number): number {
    let first = this.#searchFrom.get(count) ?? 0;
    for (let slot = first; slot < Math.min(first + count, this.#slotCount); slot++) {
      if (!isFree(this.#bytes, slot)) first = slot + 1;
    }
    this.#searchFrom.set(count, first);
    return first;
  }

  /** Writes the sectors that hold slots `from` up to `to`, in order: a long name is there before its entry. */
  #save(from: number, to: number): void {
    const { volume, geometry } = this.clusters;
    for (let at = alignDown(from * SLOT_SIZE, geometry.sectorSize); at < to * SLOT_SIZE; at += geometry.sectorSize) {
      const cluster = this.#chain[Math.floor(at / geometry.clusterSize)];
      const offset = cluster
        ? clusterOffset(geometry, cluster) + (at % geometry.clusterSize)
        : geometry.rootOffset + at;
      volume.write(offset, this.#bytes.subarray(at, at + geometry.sectorSize));
      volume.flush();
    }
  }
}
