import { type BlockCompression, type Compression, decompress } from '../../../../lib/compression/index.ts';
import { BoardError, expectedFailure } from '../../../../lib/errors.ts';
import { u16le, u32le, u64le } from '../../../../lib/record.ts';
import { readVolume, type Volume } from '../../block/volume.ts';

const SUPERBLOCK = {
  magic: u32le(0),
  blockSize: u32le(12),
  fragments: u32le(16),
  compression: u16le(20),
  blockLog: u16le(22),
  major: u16le(28),
  minor: u16le(30),
  rootInode: u64le(32),
  bytesUsed: u64le(40),
  inodeTableStart: u64le(64),
  directoryTableStart: u64le(72),
  fragmentTableStart: u64le(80),
};
const SUPERBLOCK_SIZE = 96;
const MAGIC = 0x73717368;
const BLOCK_BITS = { least: 12, most: 20 };

/** By their number in the superblock, from 1. */
const COMPRESSORS = ['zlib', 'lzma', 'lzo block', 'xz', 'lz4 block', 'zstd'] as const;

export function damaged(cause: string): BoardError {
  return new BoardError(`damaged SquashFS: ${cause}`, 'EUCLEAN');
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
    return SUPERBLOCK.magic.read(superblock) === MAGIC ? new Image(volume, superblock) : undefined;
  }

  private constructor(
    readonly volume: Volume,
    superblock: Buffer,
  ) {
    const version = `${SUPERBLOCK.major.read(superblock)}.${SUPERBLOCK.minor.read(superblock)}`;
    if (version !== '4.0') throw new BoardError(`SquashFS version ${version} is not supported`, 'EOPNOTSUPP');
    const compressor = SUPERBLOCK.compression.read(superblock);
    const compression = COMPRESSORS[compressor - 1];
    if (!compression) throw new BoardError(`SquashFS compressor ${compressor} is not supported`, 'EOPNOTSUPP');
    this.#compression = compression;

    const blockBits = SUPERBLOCK.blockLog.read(superblock);
    this.blockSize = SUPERBLOCK.blockSize.read(superblock);
    if (this.blockSize !== 2 ** blockBits || blockBits < BLOCK_BITS.least || blockBits > BLOCK_BITS.most) {
      throw damaged(`invalid block size ${this.blockSize}`);
    }
    this.fragmentCount = SUPERBLOCK.fragments.read(superblock);
    this.rootInode = SUPERBLOCK.rootInode.read(superblock);
    this.size = SUPERBLOCK.bytesUsed.read(superblock);
    this.inodeTable = SUPERBLOCK.inodeTableStart.read(superblock);
    this.directoryTable = SUPERBLOCK.directoryTableStart.read(superblock);
    this.fragmentIndex = SUPERBLOCK.fragmentTableStart.read(superblock);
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
