// Disks as hardware: numbered blocks over a `Store`, which are read, written, erased and flushed. Start here, at
// `BlockDevice`. plain-disk.ts is a disk that is nothing but its blocks. mmc.ts is an SD or eMMC slot, with hardware
// partitions and the few EXT_CSD fields of JEDEC's eMMC standard (JESD84) that a boot loader uses.
import { BoardError } from '../../lib/errors.ts';
import { defineTopic, type Events } from '../../lib/events.ts';
import { hex } from '../../lib/numbers.ts';
import type { Store } from '../../state/store.ts';

export const SECTOR_SIZE = 512;

export interface BlockTraits {
  readonly blockSize?: number;
  readonly hardwarePartition?: number;
  readonly removable?: boolean;
  readonly writeProtected?: boolean;
}

export interface BlockTransfer {
  readonly device: BlockDevice;
  readonly operation: 'read' | 'write' | 'erase' | 'flush';
  /** Both are 0 for a flush. */
  readonly block: number;
  readonly count: number;
}

/** Emitted before each transfer. */
export const BLOCK_TRANSFER = defineTopic<BlockTransfer>('blk');

/** A disk, or one hardware partition of an eMMC. It holds no state, so make one when needed and keep none. */
export class BlockDevice {
  readonly iface: string;
  readonly number: number;
  readonly blockSize: number;
  readonly hardwarePartition: number;
  /** What an image has beyond its last whole block is out of reach. */
  readonly blockCount: number;

  constructor(
    { iface, number }: { readonly iface: string; readonly number: number },
    readonly store: Store,
    private readonly events: Events,
    readonly traits: BlockTraits = {},
  ) {
    this.iface = iface;
    this.number = number;
    this.blockSize = traits.blockSize ?? SECTOR_SIZE;
    this.hardwarePartition = traits.hardwarePartition ?? 0;
    this.blockCount = Math.floor(store.size / this.blockSize);
  }

  /** As commands take it: `mmc 0`, or `mmc 0.1` for a hardware partition. */
  get name(): string {
    const disk = `${this.iface} ${hex(this.number)}`;
    return this.hardwarePartition ? `${disk}.${this.hardwarePartition}` : disk;
  }

  get readOnly(): boolean {
    return this.traits.writeProtected || this.store.readOnly;
  }

  /** `into` is a whole number of blocks. */
  read(block: number, into: Uint8Array): void {
    this.#begin('read', block, into.length / this.blockSize);
    this.store.read(block * this.blockSize, into);
  }

  readBlocks(block: number, count: number): Buffer {
    this.checkRange(block, count);
    const bytes = Buffer.alloc(count * this.blockSize);
    this.read(block, bytes);
    return bytes;
  }

  /** `data` is a whole number of blocks. Until `flush`, a power cut may keep any of them. */
  write(block: number, data: Uint8Array): void {
    this.#begin('write', block, data.length / this.blockSize);
    this.store.write(block * this.blockSize, data, 'blocks');
  }

  /** Erased blocks read as zeros. */
  erase(block: number, count: number): void {
    this.#begin('erase', block, count);
    this.store.erase(block * this.blockSize, count * this.blockSize, 'blocks');
  }

  flush(): void {
    this.#begin('flush', 0, 0);
    this.store.flush();
  }

  checkRange(block: number, count: number): void {
    if (!Number.isInteger(count)) throw new BoardError(`${this.name} transfers whole blocks only`);
    if (block >= 0 && block + count <= this.blockCount) return;
    const range = `0x${hex(block)}+0x${hex(count)}`;
    throw new BoardError(`Blocks ${range} are past the end of ${this.name} (0x${hex(this.blockCount)} blocks)`, 'EIO');
  }

  #begin(operation: BlockTransfer['operation'], block: number, count: number): void {
    this.checkRange(block, count);
    const changes = operation === 'write' || operation === 'erase';
    if (changes && this.traits.writeProtected) throw new BoardError(`${this.name} is write-protected`, 'EROFS');
    if (this.events.heard(BLOCK_TRANSFER)) this.events.emit(BLOCK_TRANSFER, { device: this, operation, block, count });
  }
}
