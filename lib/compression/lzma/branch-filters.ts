import { asBuffer } from '../../bytes.ts';
import { hex } from '../../numbers.ts';
import { unsupported } from '../input.ts';

/** Turns the absolute targets that the encoder gave to branch instructions back into relative ones, in place. */
export type BranchFilter = (code: Uint8Array) => void;

const FILTER_ID = {
  x86: 0x04,
  powerPc: 0x05,
  ia64: 0x06,
  arm: 0x07,
  thumb: 0x08,
  sparc: 0x09,
  arm64: 0x0a,
  riscV: 0x0b,
};

export function branchFilter(id: number): BranchFilter {
  switch (id) {
    case FILTER_ID.x86:
      return x86;
    case FILTER_ID.powerPc:
      return (code) => mapWords(code, 'big', powerPc);
    case FILTER_ID.arm:
      return (code) => mapWords(code, 'little', arm);
    case FILTER_ID.thumb:
      return thumb;
    case FILTER_ID.sparc:
      return (code) => mapWords(code, 'big', sparc);
    case FILTER_ID.arm64:
      return (code) => mapWords(code, 'little', arm64);
    case FILTER_ID.ia64:
      throw unsupported('the IA-64 filter');
    case FILTER_ID.riscV:
      throw unsupported('the RISC-V filter');
    default:
      throw unsupported(`filter 0x${hex(id)}`);
  }
}

function mapWords(code: Uint8Array, order: 'big' | 'little', convert: (word: number, at: number) => number): void {
  const view = new DataView(code.buffer, code.byteOffset, code.length);
  const little = order === 'little';
  for (let at = 0; at + 4 <= code.length; at += 4) view.setInt32(at, convert(view.getInt32(at, little), at), little);
}

function powerPc(word: number, at: number): number {
  return (word & 0xfc000003) === 0x48000001 ? 0x48000000 | ((word - at) & 0x03ffffff) : word;
}

function arm(word: number, at: number): number {
  return word >>> 24 === 0xeb ? 0xeb000000 | ((word - (at + 8) / 4) & 0xffffff) : word;
}

function sparc(word: number, at: number): number {
  if (word >>> 22 !== 0x100 && word >>> 22 !== 0x1ff) return word;
  const signExtended = ((word - at / 4) << 9) >> 9;
  return 0x40000000 | (signExtended & 0x3fffffff);
}

function arm64(word: number, at: number): number {
  const isBranchAndLink = word >>> 26 === 0x25;
  if (isBranchAndLink) return 0x94000000 | ((word - at / 4) & 0x03ffffff);
  const isPageAddress = (word >>> 24) % 0x20 === 0x10 && word < 0;
  const page = ((word >>> 29) & 3) | ((word >>> 3) & 0x1ffffc);
  // Only pages within 512 MiB were converted.
  if (!isPageAddress || (page + 0x20000) & 0x1c0000) return word;
  const relative = ((page - (at >>> 12)) << 14) >> 14;
  return (word & 0x9000001f) | ((relative & 3) << 29) | ((relative & 0x1ffffc) << 3);
}

function thumb(bytes: Uint8Array): void {
  const code = asBuffer(bytes);
  for (let at = 0; at + 4 <= code.length; at += 2) {
    const high = code.readUInt16LE(at);
    const low = code.readUInt16LE(at + 2);
    if (high >> 11 !== 0x1e || low >> 11 !== 0x1f) continue;
    const target = (((high & 0x7ff) << 11) | (low & 0x7ff)) - (at + 4) / 2;
    code.writeUInt16LE(0xf000 | ((target >> 11) & 0x7ff), at);
    at += 2;
    code.writeUInt16LE(0xf800 | (target & 0x7ff), at);
  }
}

const isSignByte = (byte: number): boolean => byte === 0 || byte === 0xff;

function x86(bytes: Uint8Array): void {
  const code = asBuffer(bytes);
  // Bit n is set when the byte n + 1 back was a call or jump opcode that was left alone.
  let skipped = 0;
  for (let at = 0; at + 5 <= code.length; at++) {
    const recent = skipped & 7;
    skipped <<= 1;
    if ((code.readUInt8(at) & 0xfe) !== 0xe8) continue;
    const back = 32 - Math.clz32(recent);
    const ambiguous = (recent & (recent - 1)) !== 0 || (back > 0 && isSignByte(code.readUInt8(at + 4 - back)));
    if (ambiguous || !isSignByte(code.readUInt8(at + 4))) {
      skipped |= 1;
      continue;
    }
    let target = code.readInt32LE(at + 1) - (at + 5);
    if (back > 0 && isSignByte((target >>> (24 - back * 8)) & 0xff)) {
      target = (target ^ (-1 >>> (back * 8))) - (at + 5);
    }
    code.writeInt32LE((target << 7) >> 7, at + 1);
    at += 4;
    skipped = 0;
  }
}
