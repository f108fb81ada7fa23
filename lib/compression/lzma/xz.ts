import { crc32 } from '../../crc32.ts';
import { alignUp } from '../../numbers.ts';
import { u8, u16be } from '../../record.ts';
import { damaged, Input, unsupported, verify } from '../input.ts';
import { Output } from '../output.ts';
import { type BranchFilter, branchFilter } from './branch-filters.ts';
import { LzmaModel } from './model.ts';
import { RangeDecoder } from './range-decoder.ts';

const XZ_MAGIC = [0xfd, 0x37, 0x7a, 0x58, 0x5a, 0x00];
/** After the magic number. The flags hold only the type of check, and their CRC follows. */
const STREAM_HEADER = { flags: u16be(6) };
const CHECK = { none: 0, crc32: 1 };
const BLOCK_FLAG = { filterCount: 3, reserved: 0x3c, packedSize: 0x40, size: 0x80 };
const FILTER_LZMA2 = 0x21;
/** Of an LZMA2 chunk. `control` says how many of the fields are there; both sizes are stored less one. */
const CHUNK_HEADER = { control: u8(0), size: u16be(1), packedSize: u16be(3), properties: u8(5) };
/** The bits of `control` that are the top of a packed chunk's size. */
const SIZE_HIGH_BITS = 0x1f;
const CHUNK = { end: 0, storedFirst: 1, stored: 2, packed: 0x80, newState: 0xa0, newProperties: 0xc0, first: 0xe0 };

/** An xz stream within the limits that Linux sets: LZMA2 behind branch filters, with a CRC-32 or no check. */
export function decodeXz(bytes: Uint8Array, limit: number): Uint8Array {
  const input = new Input(bytes);
  const output = new Output(limit);
  input.expectMagic(XZ_MAGIC);
  const check = input.field(STREAM_HEADER.flags);
  verifyCrc(input, XZ_MAGIC.length, 'header');
  if (check !== CHECK.none && check !== CHECK.crc32) throw unsupported(`check type ${check}`);

  // The index, which follows the last block, begins with a zero.
  while (bytes[input.position] !== 0) {
    const start = output.length;
    const filters = readBlockHeader(input);
    decodeLzma2(input, output);
    skipPadding(input);
    for (const filter of filters.reverse()) filter(output.since(start));
    if (check === CHECK.crc32) verify('CRC', input.le(4), crc32(output.since(start)));
  }
  verify('length', readIndex(input), output.length);
  return output.since(0);
}

function verifyCrc(input: Input, start: number, what: string): void {
  const actual = crc32(input.since(start));
  verify(`${what} CRC`, input.le(4), actual);
}

function skipPadding(input: Input): void {
  input.skip(alignUp(input.position, 4) - input.position);
}

function readNumber(input: Input): number {
  let value = 0;
  for (let shift = 0; shift < 63; shift += 7) {
    const byte = input.byte();
    value += (byte & 0x7f) * 2 ** shift;
    if (byte < 0x80) return value;
  }
  throw damaged('a number is too long');
}

function readBlockHeader(input: Input): BranchFilter[] {
  const start = input.position;
  const header = new Input(input.take(input.byte() * 4 - 1));
  verifyCrc(input, start, 'block header');
  const flags = header.byte();
  if (flags & BLOCK_FLAG.reserved) throw damaged('reserved flags are set');
  if (flags & BLOCK_FLAG.packedSize) readNumber(header);
  if (flags & BLOCK_FLAG.size) readNumber(header);
  const filters = Array.from({ length: flags & BLOCK_FLAG.filterCount }, () => {
    const filter = branchFilter(readNumber(header));
    if (readNumber(header) !== 0) throw unsupported('a filter with a start offset');
    return filter;
  });
  if (readNumber(header) !== FILTER_LZMA2) throw damaged('the last filter is not LZMA2');
  return filters;
}

/** Returns the total size of the output. */
function readIndex(input: Input): number {
  const start = input.skip(1);
  let total = 0;
  for (let blocks = readNumber(input); blocks > 0; blocks--) {
    readNumber(input);
    total += readNumber(input);
  }
  skipPadding(input);
  verifyCrc(input, start, 'index');
  return total;
}

function decodeLzma2(input: Input, output: Output): void {
  let model: LzmaModel | undefined;
  for (;;) {
    const start = input.position;
    const control = input.field(CHUNK_HEADER.control, start);
    if (control === CHUNK.end) return;
    const size = input.field(CHUNK_HEADER.size, start) + 1;
    if (control === CHUNK.storedFirst || control >= CHUNK.first) {
      output.windowStart = output.length;
      model = undefined;
    }
    if (control <= CHUNK.stored) {
      output.copyFrom(input, size);
      continue;
    }
    const end = output.length + ((control & SIZE_HIGH_BITS) << 16) + size;
    const packedSize = input.field(CHUNK_HEADER.packedSize, start) + 1;
    if (control >= CHUNK.newProperties) model = new LzmaModel(input.field(CHUNK_HEADER.properties, start));
    else if (model && control >= CHUNK.newState) model = new LzmaModel(model.properties);
    if (!model || control < CHUNK.packed) throw damaged('invalid chunk header');
    const coder = new RangeDecoder(new Input(input.take(packedSize)));
    model.decode(coder, output, end);
    if (output.length !== end || !coder.finished) throw damaged('a chunk does not end cleanly');
  }
}
