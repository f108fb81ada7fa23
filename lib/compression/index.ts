// Decompression, for boot images and filesystems: gzip (RFC 1952), zlib (RFC 1950), Zstandard (RFC 8878), bzip2, LZMA,
// xz, LZO and LZ4. Node's zlib inflates the first two; the others are decoded here, in a file or a folder each.
// Start at `decompress`. Every decoder reads through input.ts and writes through output.ts, which between them keep
// damaged data from reading past its end or growing without limit.
import { BoardError, expectedFailure } from '../errors.ts';
import { GiB } from '../numbers.ts';
import { BZIP2_MAGIC, decodeBzip2 } from './bzip2.ts';
import { decodeGzip, decodeZlib, GZIP_MAGIC } from './deflate.ts';
import { startsWith } from './input.ts';
import { decodeLz4, decodeLz4Block, LZ4_LEGACY_MAGIC, LZ4_MAGIC } from './lz4.ts';
import { decodeLzma, LZMA_MAGIC } from './lzma/alone.ts';
import { decodeXz } from './lzma/xz.ts';
import { decodeLzoBlock, decodeLzop, LZOP_MAGIC } from './lzo.ts';
import { decodeZstd, ZSTD_MAGIC } from './zstd/frame.ts';

/** The formats of boot images. */
export type Compression = 'gzip' | 'bzip2' | 'lzma' | 'lzo' | 'lz4' | 'zstd';
/** Forms that only filesystems use. An `lz4 block` has no end mark, so its input must end where it does. */
export type BlockCompression = 'zlib' | 'xz' | 'lzo block' | 'lz4 block';

const LARGEST_OUTPUT = 4 * GiB - 1;

const DECODERS: Record<Compression | BlockCompression, (input: Uint8Array, limit: number) => Uint8Array> = {
  gzip: decodeGzip,
  bzip2: decodeBzip2,
  lzma: decodeLzma,
  lzo: decodeLzop,
  lz4: decodeLz4,
  zstd: decodeZstd,
  zlib: decodeZlib,
  xz: decodeXz,
  'lzo block': decodeLzoBlock,
  'lz4 block': decodeLz4Block,
};

const MAGIC_NUMBERS: readonly (readonly [Compression, readonly number[]])[] = [
  ['gzip', GZIP_MAGIC],
  ['bzip2', BZIP2_MAGIC],
  ['lzma', LZMA_MAGIC],
  ['lzo', LZOP_MAGIC],
  ['lz4', LZ4_MAGIC],
  ['lz4', LZ4_LEGACY_MAGIC],
  ['zstd', ZSTD_MAGIC],
];

export function detectCompression(bytes: Uint8Array): Compression | undefined {
  return MAGIC_NUMBERS.find(([, magic]) => startsWith(bytes, magic))?.[0];
}

/**
 * Decompresses the stream at the start of `input` and ignores what follows it, a second stream included.
 * Fails with ENOSPC for output past `limit`, EBADMSG for damage and EOPNOTSUPP for a feature that is left out.
 */
export function decompress(kind: Compression | BlockCompression, input: Uint8Array, limit: number): Uint8Array {
  try {
    return DECODERS[kind](input, Math.max(0, Math.min(limit, LARGEST_OUTPUT)));
  } catch (thrown) {
    const { message, code } = expectedFailure(thrown);
    throw new BoardError(`${kind}: ${message}`, code);
  }
}
