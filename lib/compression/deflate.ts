import { constants, inflateRawSync, inflateSync } from 'node:zlib';
import { crc32 } from '../crc32.ts';
import { attempt, BoardError } from '../errors.ts';
import { GiB, KiB, MiB } from '../numbers.ts';
import { u8, u32le } from '../record.ts';
import { damaged, Input, truncated, unsupported, verify } from './input.ts';
import { overLimit } from './output.ts';

export const GZIP_MAGIC = [0x1f, 0x8b];
/** After the magic number. The optional parts that the flags announce follow it. */
const HEADER = { method: u8(2), flags: u8(3), time: u32le(4), extraFlags: u8(8), system: u8(9) };
const HEADER_SIZE = 10;
const TRAILER = { crc: u32le(0), size: u32le(4) };
const METHOD_DEFLATE = 8;
const FLAG = { headerCrc: 2, extra: 4, name: 8, comment: 16, reserved: 0xe0 };

const SMALL_OUTPUT = 256 * KiB;
const LARGEST_CHUNK = 128 * MiB;
/** zlib counts its input in 32 bits. */
const LARGEST_INPUT = 4 * GiB - 1;

/** What zlib returns under its `info` option. */
interface Inflated {
  readonly buffer: Buffer;
  readonly engine: { readonly bytesWritten: number };
}

/** One gzip member (RFC 1952). Node's own gunzip would take the bytes after it for another. */
export function decodeGzip(bytes: Uint8Array, limit: number): Uint8Array {
  const input = new Input(bytes);
  skipHeader(input);
  const { buffer, engine } = inflateUnknownSize(bytes.subarray(input.position, LARGEST_INPUT), limit);
  input.skip(engine.bytesWritten);
  const trailer = input.position;
  verify('CRC', input.field(TRAILER.crc, trailer), crc32(buffer));
  verify('length', input.field(TRAILER.size, trailer), buffer.length % 2 ** 32);
  return buffer;
}

/** A zlib stream (RFC 1950). */
export function decodeZlib(bytes: Uint8Array, limit: number): Uint8Array {
  return inflate(inflateSync, bytes, limit).buffer;
}

function skipHeader(input: Input): void {
  input.expectMagic(GZIP_MAGIC);
  const method = input.field(HEADER.method);
  if (method !== METHOD_DEFLATE) throw unsupported(`method ${method}`);
  const flags = input.field(HEADER.flags);
  if (flags & FLAG.reserved) throw damaged('reserved flags are set');
  input.skip(HEADER_SIZE - input.position);
  if (flags & FLAG.extra) input.skip(input.le(2));
  if (flags & FLAG.name) skipString(input);
  if (flags & FLAG.comment) skipString(input);
  if (flags & FLAG.headerCrc) {
    const actual = crc32(input.since(0)) & 0xffff;
    verify('header CRC', input.le(2), actual);
  }
}

function skipString(input: Input): void {
  const nul = input.bytes.indexOf(0, input.position);
  if (nul < 0) throw truncated();
  input.position = nul + 1;
}

/** Only data that overflows a small buffer gets a large one. */
function inflateUnknownSize(bytes: Uint8Array, limit: number): Inflated {
  if (limit > SMALL_OUTPUT) {
    const small = attempt(() => inflate(inflateRawSync, bytes, SMALL_OUTPUT));
    if (!(small instanceof BoardError)) return small;
  }
  return inflate(inflateRawSync, bytes, limit);
}

function inflate(method: typeof inflateSync, bytes: Uint8Array, limit: number): Inflated {
  // Output that fits in one chunk is never copied, and the pages of a chunk that stay unused cost no memory.
  const chunkSize = Math.max(constants.Z_MIN_CHUNK, Math.min(limit + 1, LARGEST_CHUNK));
  let inflated: Inflated;
  try {
    inflated = method(bytes, { chunkSize, maxOutputLength: Math.max(limit, 1), info: true }) as unknown as Inflated;
  } catch (thrown) {
    const { code, message } = thrown as NodeJS.ErrnoException;
    if (code === 'ERR_BUFFER_TOO_LARGE') throw overLimit(limit);
    if (code === 'Z_BUF_ERROR') throw truncated();
    throw code?.startsWith('Z_') ? damaged(message) : thrown;
  }
  if (inflated.buffer.length > limit) throw overLimit(limit);
  return inflated;
}
