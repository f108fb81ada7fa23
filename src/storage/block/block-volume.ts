import type { BlockDevice } from '../../../drivers/block/block-device.ts';
import { BoardError } from '../../../lib/errors.ts';
import { alignDown } from '../../../lib/numbers.ts';
import type { Volume } from './volume.ts';

/** A run of blocks on a device. */
export interface BlockSpan {
  readonly start: number;
  readonly blockCount: number;
}

/** The bytes of a partition, or of the whole device. */
export class BlockVolume implements Volume {
  readonly size: number;
  readonly blockSize: number;
  readonly #start: number;

  constructor(
    private readonly device: BlockDevice,
    { start, blockCount }: BlockSpan = { start: 0, blockCount: device.blockCount },
  ) {
    this.blockSize = device.blockSize;
    this.size = blockCount * device.blockSize;
    this.#start = start;
  }

  get readOnly(): boolean {
    return this.device.readOnly;
  }

  read(offset: number, into: Uint8Array): void {
    this.#eachPiece(offset, into, (block, piece, skip) => {
      if (piece.length >= this.blockSize) {
        this.device.read(block, piece);
        return;
      }
      const whole = this.device.readBlocks(block, 1);
      piece.set(whole.subarray(skip, skip + piece.length));
    });
  }

  write(offset: number, data: Uint8Array): void {
    this.#eachPiece(offset, data, (block, piece, skip) => {
      if (piece.length >= this.blockSize) {
        this.device.write(block, piece);
        return;
      }
      const whole = this.device.readBlocks(block, 1);
      whole.set(piece, skip);
      this.device.write(block, whole);
    });
  }

  flush(): void {
    this.device.flush();
  }

  /** Splits a transfer into the end of a block, whole blocks and the start of a block. Any may be missing. */
  #eachPiece(offset: number, bytes: Uint8Array, visit: (block: number, piece: Uint8Array, skip: number) => void): void {
    if (!(offset >= 0 && offset + bytes.length <= this.size)) {
      throw new BoardError(`Access outside the partition on ${this.device.name}`, 'EIO');
    }
    const { blockSize } = this;
    for (let done = 0; done < bytes.length; ) {
      const skip = (offset + done) % blockSize;
      const left = bytes.length - done;
      const isPartial = skip > 0 || left < blockSize;
      const length = isPartial ? Math.min(blockSize - skip, left) : alignDown(left, blockSize);
      const block = this.#start + Math.floor((offset + done) / blockSize);
      visit(block, bytes.subarray(done, done + length), skip);
      done += length;
    }
  }
}
