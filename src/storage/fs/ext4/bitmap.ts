import { checksum } from './checksum.ts';
import { damaged } from './errors.ts';
import { type BitmapKind, type BlockRange, Group } from './group.ts';
import type { Metadata } from './metadata.ts';
import { SHORT_DESCRIPTOR_SIZE } from './superblock.ts';

export const FREE_COUNT = { block: 'freeBlocksCount', inode: 'freeInodesCount' } as const;

/** Which of a group's blocks or inodes are in use. It keeps the group's descriptor in step. */
export class Bitmap {
  /** On the volume. */
  readonly offset: number;
  readonly #metadata: Metadata;
  readonly #bits: Buffer;
  readonly #size: number;

  constructor(
    metadata: Metadata,
    readonly group: Group,
    readonly kind: BitmapKind,
  ) {
    const { superblock } = metadata;
    const block = group.get(`${kind}Bitmap`);
    metadata.checkRange(block, 1);
    this.offset = block * superblock.blockSize;
    this.#metadata = metadata;
    this.#size = kind === 'block' ? group.blockCount : superblock.inodesPerGroup;
    if (group.isUninitialised(kind)) {
      this.#bits = Buffer.alloc(superblock.blockSize);
      this.#initialise();
    } else {
      this.#bits = Buffer.from(metadata.block(block));
      superblock.verify(this.#name, () => group.get(`${kind}BitmapCsum`) === this.#checksum());
    }
    this.#checkOwnBlocks();
    // After a power cut the bitmap can be one step ahead of the descriptor.
    if (!superblock.clean) this.#free = this.#countFree();
    else if (this.#free !== this.#countFree()) throw damaged(`${this.#name} disagrees with its free count`);
  }

  /** Marks the first free stretch as used, up to `most` of it. */
  take(most: number): { first: number; count: number } | undefined {
    let first = 0;
    while (first < this.#size && this.#isUsed(first)) {
      const isByteFull = this.#bits[first >> 3] === 0xff;
      first += isByteFull ? 8 : 1;
    }
    let count = 0;
    while (count < most && first + count < this.#size && !this.#isUsed(first + count)) count++;
    this.#mark(first, first + count);
    this.#free -= count;
    return count > 0 ? { first, count } : undefined;
  }

  release(first: number, count: number): void {
    for (let bit = first; bit < first + count; bit++) {
      if (!this.#isUsed(bit)) throw damaged(`${this.#name} calls something free that is in use`);
      this.#bits[bit >> 3] = (this.#bits[bit >> 3] ?? 0) & ~(1 << (bit & 7));
    }
    this.#free += count;
  }

  /** Also puts the checksum into the descriptor, which must be encoded next. */
  encode(): Buffer {
    this.#checkOwnBlocks();
    if (this.#metadata.superblock.checksummed) this.group.set(`${this.kind}BitmapCsum`, this.#checksum());
    return Buffer.from(this.#bits);
  }

  get #name(): string {
    return `the ${this.kind} bitmap of group ${this.group.index}`;
  }

  get #free(): number {
    return this.group.get(FREE_COUNT[this.kind]);
  }

  set #free(count: number) {
    this.group.set(FREE_COUNT[this.kind], count);
  }

  #isUsed(bit: number): boolean {
    return ((this.#bits[bit >> 3] ?? 0) & (1 << (bit & 7))) !== 0;
  }

  #mark(start: number, end: number): void {
    for (let bit = start; bit < end; bit++) this.#bits[bit >> 3] = (this.#bits[bit >> 3] ?? 0) | (1 << (bit & 7));
  }

  #countFree(): number {
    let free = 0;
    for (let bit = 0; bit < this.#size; bit += 8) {
      const byte = this.#bits[bit >> 3] ?? 0;
      const width = Math.min(8, this.#size - bit);
      if (byte === 0) {
        free += width;
        continue;
      }
      // Each turn clears the lowest bit that is set.
      for (let zeros = ~byte & ((1 << width) - 1); zeros !== 0; zeros &= zeros - 1) free++;
    }
    return free;
  }

  #checksum(): number {
    const { checksumSeed, blocksPerGroup, descriptorSize } = this.#metadata.superblock;
    const bits = this.kind === 'block' ? blocksPerGroup : this.#size;
    const value = checksum(checksumSeed, this.#bits.subarray(0, bits >> 3));
    return descriptorSize > SHORT_DESCRIPTOR_SIZE ? value : value & 0xffff;
  }

  /** The bits of this bitmap that `ranges` cover. */
  #bitsOf(ranges: BlockRange[]): [start: number, end: number][] {
    const { firstBlock } = this.group;
    return ranges.map(({ physical, count }) => [
      Math.max(physical - firstBlock, 0),
      Math.min(physical + count - firstBlock, this.#size),
    ]);
  }

  /** Works out the bitmap that mke2fs left unwritten. */
  #initialise(): void {
    this.group.markInitialised(this.kind);
    this.#mark(this.#size, 8 * this.#bits.length);
    if (this.kind === 'inode') return;
    const markOwnBlocks = (group: Group): void => {
      for (const [start, end] of this.#bitsOf(group.ownBlocks())) this.#mark(start, end);
    };
    markOwnBlocks(this.group);
    if (this.#countFree() === this.#free) return;
    // With flex_bg, other groups may keep their tables here.
    const { groupCount } = this.#metadata.superblock;
    for (let index = 0; index < groupCount; index++) markOwnBlocks(new Group(this.#metadata, index));
  }

  #checkOwnBlocks(): void {
    if (this.kind === 'inode') return;
    for (const [start, end] of this.#bitsOf(this.group.ownBlocks())) {
      for (let bit = start; bit < end; bit++) {
        if (!this.#isUsed(bit)) throw damaged(`${this.#name} would free the group's own tables`);
      }
    }
  }
}
