import { crc32 } from '../crc32.ts';
import { u8, u16be, u32be } from '../record.ts';
import { damaged, Input, unsupported, verify } from './input.ts';
import { Output } from './output.ts';

export const LZOP_MAGIC = [0x89, 0x4c, 0x5a, 0x4f, 0x00, 0x0d, 0x0a, 0x1a, 0x0a];

// The fields that matter, of the two forms of header. Between them lie more versions, the level, the mode and the time.
const VERSION = u16be(9);
const SHORT_HEADER = { method: u8(13), flags: u32be(14), nameLength: u8(26) };
const LONG_HEADER = { method: u8(15), flags: u32be(17), nameLength: u8(33) };

const FLAG = {
  dataAdler: 0x1,
  packedAdler: 0x2,
  extraField: 0x40,
  dataCrc: 0x100,
  packedCrc: 0x200,
  filter: 0x800,
  headerCrc: 0x1000,
};
const LZO1X_METHODS = [1, 2, 3];
const LONG_HEADER_VERSION = 0x940;
const FAR_DISTANCE = 16384;

/** A file as lzop writes it. */
export function decodeLzop(bytes: Uint8Array, limit: number): Uint8Array {
  const input = new Input(bytes);
  const output = new Output(limit);
  const flags = readHeader(input);
  for (let size = input.be(4); size !== 0; size = input.be(4)) {
    const packedSize = input.be(4);
    if (packedSize > size) throw damaged('a block is larger than its contents');
    const stored = packedSize === size;
    const verifyData = readChecksums(input, flags & (FLAG.dataAdler | FLAG.dataCrc));
    const verifyPacked = readChecksums(input, stored ? 0 : flags & (FLAG.packedAdler | FLAG.packedCrc));
    const block = new Input(input.take(packedSize));
    verifyPacked(block.bytes);
    output.windowStart = output.length;
    if (stored) output.copyFrom(block, size);
    else decodeLzo1x(block, output);
    verify('block length', size, output.length - output.windowStart);
    verifyData(output.since(output.windowStart));
  }
  return output.since(0);
}

export function decodeLzoBlock(bytes: Uint8Array, limit: number): Uint8Array {
  const output = new Output(limit);
  decodeLzo1x(new Input(bytes), output);
  return output.since(0);
}

/** Returns the flags. */
function readHeader(input: Input): number {
  input.expectMagic(LZOP_MAGIC);
  const header = input.field(VERSION) >= LONG_HEADER_VERSION ? LONG_HEADER : SHORT_HEADER;
  const method = input.field(header.method);
  const flags = input.field(header.flags);
  if (flags & FLAG.filter) throw unsupported('a filter');
  input.skip(input.field(header.nameLength));
  const checksum = flags & FLAG.headerCrc ? crc32 : adler32;
  const actual = checksum(input.since(LZOP_MAGIC.length));
  verify('header checksum', input.be(4), actual);
  if (!LZO1X_METHODS.includes(method)) throw unsupported(`method ${method}`);
  if (flags & FLAG.extraField) input.skip(input.be(4) + 4);
  return flags;
}

function readChecksums(input: Input, flags: number): (bytes: Uint8Array) => void {
  const adler = flags & (FLAG.dataAdler | FLAG.packedAdler) ? input.be(4) : undefined;
  const crc = flags & (FLAG.dataCrc | FLAG.packedCrc) ? input.be(4) : undefined;
  return (bytes) => {
    if (adler !== undefined) verify('checksum', adler, adler32(bytes));
    if (crc !== undefined) verify('CRC', crc, crc32(bytes));
  };
}

function adler32(bytes: Uint8Array): number {
  const modulus = 65521;
  const longestWithoutOverflow = 2048;
  let low = 1;
  let high = 0;
  for (let at = 0; at < bytes.length; ) {
    for (const end = Math.min(bytes.length, at + longestWithoutOverflow); at < end; at++) {
      low += bytes[at] ?? 0;
      high += low;
    }
    low %= modulus;
    high %= modulus;
  }
  return high * 0x10000 + low;
}

/** An opcode below 16 takes its meaning from the number of literals that came just before it. */
function decodeLzo1x(block: Input, output: Output): void {
  let literals = 0;
  if ((block.bytes[0] ?? 0) > 17) {
    literals = block.byte() - 17;
    output.copyFrom(block, literals);
  }
  for (;;) {
    const opcode = block.byte();
    if (opcode < 16 && literals === 0) {
      literals = readLength(block, opcode, 15) + 3;
    } else if (opcode < 16) {
      const distance = (block.byte() << 2) + (opcode >> 2) + 1;
      if (literals < 4) output.copyMatch(distance, 2);
      else output.copyMatch(distance + 2048, 3);
      literals = opcode & 3;
    } else if (opcode < 64) {
      const far = opcode < 32;
      const length = readLength(block, opcode, far ? 7 : 31) + 2;
      const operand = block.byte() | (block.byte() << 8);
      const distance = (operand >> 2) + (far ? FAR_DISTANCE + ((opcode & 8) << 11) : 1);
      if (far && distance === FAR_DISTANCE) return;
      output.copyMatch(distance, length);
      literals = operand & 3;
    } else {
      output.copyMatch((block.byte() << 3) + ((opcode >> 2) & 7) + 1, (opcode >> 5) + 1);
      literals = opcode & 3;
    }
    output.copyFrom(block, literals);
  }
}

function readLength(block: Input, opcode: number, mask: number): number {
  if (opcode & mask) return opcode & mask;
  for (let length = mask; ; length += 255) {
    const byte = block.byte();
    if (byte !== 0) return length + byte;
  }
}
