import { type BlockCompression, type Compression, decompress } from '../../../../lib/compression/index.ts';
import { BoardError, expectedFailure } from '../../../../lib/errors.ts';
import { readVolume, type Volume } from '../../block/volume.ts';

const SUPERBLOCK_SIZE = 96;
const MAGIC = 0x73717368;
const BLOCK_BITS = { least: 12, most: 20 };

/** By their number in the superblock, from 1. */
const COMPRESSORS = ['zlib', 'lzma', 'lzo block', 'xz', 'lz4 block', 'zstd'] as const;

export function damaged(cause: string): BoardError {
  return new BoardError(`damaged SquashFS: ${cause}`, 'EUCLEAN');
}

export function readUint64(bytes: Buffer, offset: number): number {
  return Number(bytes.readBigUInt64LE(offset));
}

/** The superblock, and access to the packed bytes that it describes. */
export class Image {
  readonly blockSize: number;
  readonly fragmentCount: number;
  readonly rootInode: number;
  readonly size: number;
  readonly inodeTable: number;
  readonly directoryTable: number;
  readonly fragmentIndex: number;
  readonly #compression: Compression | BlockCompression;

  /** Undefined when the volume does not begin with a SquashFS superblock. */
  static open(volume: Volume): Image | undefined {
    if (volume.size < SUPERBLOCK_SIZE) return undefined;
    const superblock = readVolume(volume, 0, SUPERBLOCK_SIZE);
    return superblock.readUInt32LE(0) === MAGIC ? new Image(volume, superblock) : undefined;
  }

  private constructor(
    readonly volume: Volume,
    superblock: Buffer,
  ) {
    const version = `${superblock.readUInt16LE(28)}.${superblock.readUInt16LE(30)}`;
    if (version !== '4.0') throw new BoardError(`SquashFS version ${version} is not supported`, 'EOPNOTSUPP');
    const compressor = superblock.readUInt16LE(20);
    const compression = COMPRESSORS[compressor - 1];
    if (!compression) throw new BoardError(`SquashFS compressor ${compressor} is not supported`, 'EOPNOTSUPP');
    this.#compression = compression;

    const blockBits = superblock.readUInt16LE(22);
    this.blockSize = superblock.readUInt32LE(12);
    if (this.blockSize !== 2 ** blockBits || blockBits < BLOCK_BITS.least || blockBits > BLOCK_BITS.most) {
      throw damaged(`invalid block size ${this.blockSize}`);
    }
    this.fragmentCount = superblock.readUInt32LE(16);
    this.rootInode = readUint64(superblock, 32);
    this.size = readUint64(superblock, 40);
    this.inodeTable = readUint64(superblock, 64);
    this.directoryTable = readUint64(superblock, 72);
    this.fragmentIndex = readUint64(superblock, 80);
    if (this.size > volume.size) throw damaged(`it is cut off at ${volume.size} of ${this.size} bytes`);
  }

  read(offset: number, length: number): Buffer {
    if (offset + length > this.size) throw damaged('a block lies past its end');
    return readVolume(this.volume, offset, length);
  }

  unpack(packed: Uint8Array, limit: number): Uint8Array {
    try {
      return decompress(this.#compression, packed, limit);
    } catch (thrown) {
      const failure = expectedFailure(thrown);
      throw failure.code === 'EOPNOTSUPP' ? failure : damaged(failure.message);
    }
  }
}
