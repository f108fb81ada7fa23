// The kernels that Linux's own build makes: Image (arm64 and RISC-V) and zImage (32-bit Arm).

import type { Ram } from '../../../drivers/ram.ts';
import type { Range } from '../../../dts/node.ts';
import { detectCompression } from '../../../lib/compression/index.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { alignUp, hex, KiB, MiB } from '../../../lib/numbers.ts';
import { readRecord, text, u32le, u64le } from '../../../lib/record.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { unpack } from '../image/unpack.ts';
import { loadedLength, placeExtract } from '../origins.ts';
import { type BootImages, noteWrite, type Piece, pieceAt, rawBoot, warnOfUnsigned } from './images.ts';

/** An Image runs at a fixed offset from a multiple of this. */
export const KERNEL_ALIGNMENT = 2 * MiB;

const IMAGE_HEADER = { textOffset: u64le(8), imageSize: u64le(16), lowFlags: u32le(24), magic: text(56, 4) };
const ZIMAGE_HEADER = { magic: u32le(36), start: u32le(40), end: u32le(44) };
/** Enough for either. */
const HEADER_SIZE = 64;

const ZIMAGE_MAGIC = 0x016f2818;
const ARCH_BY_MAGIC: Readonly<Record<string, string>> = { ARMd: 'arm64', 'RSC\x05': 'riscv' };
/** In the flags of an arm64 kernel that runs at any 2 MiB boundary, not only at the start of RAM. */
const PLACED_ANYWHERE = 1 << 3;
/** What an arm64 kernel from before Linux 3.17, whose header gives no size, is taken to need. */
const OLD_KERNEL = { textOffset: 512 * KiB, imageSize: 16 * MiB };
/** An Image may unpack to this many times `kernel_comp_size`. */
const LARGEST_RATIO = 10;

export interface LinuxImageHeader {
  readonly arch: string;
  readonly textOffset: number;
  /** The memory that it needs, which is more than the size of its file. */
  readonly imageSize: number;
  readonly anywhere: boolean;
}

export function readLinuxImageHeader(ram: Ram, address: number): LinuxImageHeader | undefined {
  const { magic, textOffset, imageSize, lowFlags } = readRecord(IMAGE_HEADER, ram.view(address, HEADER_SIZE));
  const arch = ARCH_BY_MAGIC[magic];
  if (!arch) return undefined;
  const anywhere = arch === 'arm64' && (lowFlags & PLACED_ANYWHERE) !== 0;
  return { arch, textOffset, imageSize, anywhere };
}

/** The start of `booti`: decompresses the Image at `address` if need be, and moves it to where it can run. */
export function startLinuxImage(firmware: Firmware, address: number): BootImages {
  const unpacked = unpackInPlace(firmware, address);
  const header = readLinuxImageHeader(firmware.ram, address);
  if (!header) throw new BoardError('Bad Linux ARM64 Image magic!');
  if (header.arch === 'riscv' && !header.imageSize) throw new BoardError('Image lacks image_size field, error!');
  const size = loadedLength(firmware, address) ?? (header.imageSize || OLD_KERNEL.imageSize);
  const images = rawBoot('linux', header.arch, unpacked ?? pieceAt(firmware, { address, size }));
  const container = moveLinuxImage(firmware, images, header);
  warnOfUnsigned(firmware, images, 'a raw kernel');
  return { ...images, header: { ...images.header, container } };
}

function unpackInPlace(firmware: Firmware, address: number): Piece | undefined {
  const { ram, env, console } = firmware;
  const compression = detectCompression(ram.view(address, HEADER_SIZE));
  if (!compression) return undefined;
  const scratch = env.getHex('kernel_comp_addr_r');
  const packedSize = env.getHex('kernel_comp_size');
  if (!scratch || !packedSize) throw new BoardError('kernel_comp_addr_r or kernel_comp_size is not provided!');
  if (!ram.available(scratch)) throw new BoardError('kernel_comp_addr_r is outside of DRAM range!');
  const packed = pieceAt(firmware, { address, size: loadedLength(firmware, address) ?? HEADER_SIZE });
  console.println('   Uncompressing Kernel Image to 0');
  const input = ram.view(address, Math.min(packedSize, ram.extent(address)));
  const limit = Math.min(packedSize * LARGEST_RATIO, ram.available(scratch));
  const bytes = attempt(() => unpack(compression, input, limit));
  if (bytes instanceof BoardError) {
    throw new BoardError(`Error: ${bytes.message} (kernel_comp_size is 0x${hex(packedSize)})`, bytes.code);
  }
  // By way of the scratch area, as on a board, so that what lay there is lost here too.
  placeExtract(firmware, { from: address, to: scratch, bytes: Buffer.from(bytes) });
  placeExtract(firmware, { from: scratch, to: address, bytes });
  return { ...packed, size: bytes.length };
}

/** Moves the kernel to the offset from a 2 MiB boundary that its header asks for. Returns the memory that it needs. */
export function moveLinuxImage(firmware: Firmware, images: BootImages, header: LinuxImageHeader): Range {
  const { ram, console } = firmware;
  const { kernel } = images;
  if (!header.imageSize) console.println('Image lacks image_size field, assuming 16MiB');
  const { textOffset, imageSize } = header.imageSize ? header : OLD_KERNEL;
  const base = header.anywhere ? Math.max(kernel.address - textOffset, 0) : ram.base;
  const needed = { address: alignUp(base, KERNEL_ALIGNMENT) + textOffset, size: imageSize };
  ram.check(needed.address, Math.max(imageSize, kernel.size));
  if (needed.address !== kernel.address) {
    const end = needed.address + imageSize;
    console.println(`Moving Image from 0x${hex(kernel.address)} to 0x${hex(needed.address)}, end=0x${hex(end)}`);
    ram.copy(needed.address, kernel.address, kernel.size);
    images.entry += needed.address - kernel.address;
    images.kernel = { ...kernel, address: needed.address };
    noteWrite(images, images.kernel, 'the kernel', 'kernel');
  }
  images.reserved.push(needed);
  return needed;
}

export function isZImage(ram: Ram, address: number): boolean {
  return ZIMAGE_HEADER.magic.read(ram.view(address, HEADER_SIZE)) === ZIMAGE_MAGIC;
}

/** The start of `bootz`. A zImage runs where it lies. */
export function startZImage(firmware: Firmware, address: number): BootImages {
  const { magic, start, end } = readRecord(ZIMAGE_HEADER, firmware.ram.view(address, HEADER_SIZE));
  if (magic !== ZIMAGE_MAGIC) throw new BoardError('zimage: Bad magic!');
  firmware.console.println(`Kernel image @ 0x${hex(address, 6)} [ 0x${hex(start, 6)} - 0x${hex(end, 6)} ]`);
  // The file is longer than its header says if a tree was appended to it.
  const size = Math.max(end - start, loadedLength(firmware, address) ?? HEADER_SIZE);
  firmware.ram.check(address, size);
  const images = rawBoot('linux', 'arm', pieceAt(firmware, { address, size }));
  warnOfUnsigned(firmware, images, 'a raw kernel');
  return images;
}
