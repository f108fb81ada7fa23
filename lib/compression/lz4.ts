import { KiB, MiB } from '../numbers.ts';
import { u8, u64le } from '../record.ts';
import { damaged, Input, startsWith, unsupported, verify } from './input.ts';
import { Output } from './output.ts';
import { xxh32 } from './xxhash.ts';

export const LZ4_MAGIC = [0x04, 0x22, 0x4d, 0x18];
export const LZ4_LEGACY_MAGIC = [0x02, 0x21, 0x4c, 0x18];

/** After the magic number. `contentSize` is there only if the flags say so. */
const DESCRIPTOR = { flags: u8(4), blockSizeCode: u8(5), contentSize: u64le(6) };
const FLAG = { dictionary: 1, reserved: 2, contentChecksum: 4, contentSize: 8, blockChecksum: 16, independent: 32 };
/** Added to the size of a block that is not compressed. */
const STORED = 2 ** 31;
const MIN_MATCH = 4;
const LEGACY_BLOCK = 8 * MiB;
const LEGACY_PACKED_BOUND = LEGACY_BLOCK + LEGACY_BLOCK / 255 + 16;

/** One frame, in today's format or the legacy one. */
export function decodeLz4(bytes: Uint8Array, limit: number): Uint8Array {
  const output = new Output(limit);
  const decode = startsWith(bytes, LZ4_LEGACY_MAGIC) ? decodeLegacyFrame : decodeFrame;
  decode(new Input(bytes), output);
  return output.since(0);
}

export function decodeLz4Block(bytes: Uint8Array, limit: number): Uint8Array {
  const output = new Output(limit);
  decodeSequences(new Input(bytes), output);
  return output.since(0);
}

function decodeFrame(input: Input, output: Output): void {
  input.expectMagic(LZ4_MAGIC);
  const flags = input.field(DESCRIPTOR.flags);
  const sizeCode = input.field(DESCRIPTOR.blockSizeCode);
  const version = flags >> 6;
  if (version !== 1) throw unsupported(`frame version ${version}`);
  // Only 0x40, 0x50, 0x60 and 0x70 are block sizes.
  if (flags & FLAG.reserved || (sizeCode & 0xcf) !== 0x40) throw damaged('reserved flags are set');
  if (flags & FLAG.dictionary) throw unsupported('a dictionary');
  const contentSize = flags & FLAG.contentSize ? input.field(DESCRIPTOR.contentSize) : undefined;
  const headerChecksum = (xxh32(input.since(LZ4_MAGIC.length)) >>> 8) & 0xff;
  verify('header checksum', input.byte(), headerChecksum);

  const largestBlock = 64 * KiB * 4 ** ((sizeCode >> 4) - 4);
  for (let header = input.le(4); header !== 0; header = input.le(4)) {
    if (header % STORED > largestBlock) throw damaged('a block is too large');
    const block = new Input(input.take(header % STORED));
    if (flags & FLAG.blockChecksum) verify('block checksum', input.le(4), xxh32(block.bytes));
    if (flags & FLAG.independent) output.windowStart = output.length;
    if (header >= STORED) output.copyFrom(block, block.remaining);
    else decodeSequences(block, output);
  }
  if (contentSize !== undefined) verify('length', contentSize, output.length);
  if (flags & FLAG.contentChecksum) verify('checksum', input.le(4), xxh32(output.since(0)));
}

/** This format has no end mark: it ends with a short block, or where no block can follow. */
function decodeLegacyFrame(input: Input, output: Output): void {
  input.expectMagic(LZ4_LEGACY_MAGIC);
  while (input.remaining >= 4) {
    const size = input.le(4);
    // A kernel's build appends the length of the output.
    if (size === 0 || size === output.length) return;
    if (size > LEGACY_PACKED_BOUND) {
      if (output.length === 0) throw damaged('a block is too large');
      return;
    }
    output.windowStart = output.length;
    decodeSequences(new Input(input.take(size)), output);
    if (output.length - output.windowStart < LEGACY_BLOCK) return;
  }
}

function decodeSequences(block: Input, output: Output): void {
  for (;;) {
    const token = block.byte();
    output.copyFrom(block, readLength(block, token >> 4));
    if (block.remaining === 0) return;
    const distance = block.byte() | (block.byte() << 8);
    output.copyMatch(distance, readLength(block, token & 15) + MIN_MATCH);
  }
}

function readLength(block: Input, nibble: number): number {
  let length = nibble;
  for (let more = nibble === 15; more; ) {
    const byte = block.byte();
    length += byte;
    more = byte === 255;
  }
  return length;
}
