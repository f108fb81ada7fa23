import { attempt, BoardError } from '../../../lib/errors.ts';
import { hex, MiB } from '../../../lib/numbers.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { COMPRESSIONS, TYPES } from '../image/names.ts';
import { unpack } from '../image/unpack.ts';
import { overlap } from '../origins.ts';
import { type BootImages, giveUp, noteWrite, warn } from './images.ts';
import { moveLinuxImage, readLinuxImageHeader } from './linux-image.ts';
import { allocate } from './memory.ts';

/** The number that U-Boot prints for data that is not in the format that its header claims. */
const DAMAGE_CODES: Readonly<Record<string, number>> = { gzip: -1, bzip2: -5, lzma: 1, lzo: -1, lz4: -93, zstd: -22 };

/** Copies or decompresses the kernel to its load address. A `kernel_noload` image has none, and runs where it can. */
export function loadKernel(firmware: Firmware, images: BootImages): void {
  const { console, ram } = firmware;
  const { header, kernel } = images;
  const anywhere = header.type === 'kernel_noload';
  const title = TYPES.title(header.type);
  let load = anywhere ? kernel.address : header.load;
  let size = kernel.size;
  if (header.compression === 'none') {
    console.println(`   ${load === kernel.address ? 'XIP' : 'Loading'} ${title} to ${hex(load)}`);
    if (load !== kernel.address) ram.copy(load, kernel.address, size);
  } else {
    if (!anywhere) ram.check(load, 1);
    const limit = anywhere ? ram.size : ram.available(load);
    const bytes = attempt(() => unpack(header.compression, ram.view(kernel.address, kernel.size), limit));
    size = bytes instanceof BoardError ? 0 : bytes.length;
    if (anywhere) load = allocate(firmware, images, size, { alignment: 2 * MiB });
    console.println(`   Uncompressing ${title} to ${hex(load)}`);
    if (bytes instanceof BoardError) giveUp(firmware, describeFailure(header.compression, bytes));
    ram.adopt(load, bytes);
  }
  if (anywhere) images.entry += load;
  images.kernel = { ...kernel, address: load, size };
  if (load !== kernel.address || header.compression !== 'none') checkOverwrites(firmware, images);

  const linuxHeader = header.arch === 'arm64' && header.os === 'linux' && readLinuxImageHeader(ram, load);
  if (linuxHeader && linuxHeader.arch === 'arm64') moveLinuxImage(firmware, images, linuxHeader);
}

function describeFailure(compression: string, { code, message }: BoardError): string {
  const cause =
    code === 'ENOSPC'
      ? 'Image too large: increase CONFIG_SYS_BOOTM_LEN'
      : `${COMPRESSIONS.title(compression)}: uncompress error ${DAMAGE_CODES[compression] ?? -38}`;
  return `Error: ${message}\n${cause}\nMust RESET board to recover`;
}

function checkOverwrites(firmware: Firmware, images: BootImages): void {
  const { header, kernel } = images;
  noteWrite(images, kernel, 'the kernel', 'kernel');
  if (!overlap(kernel, header.container)) return;
  if (header.format === 'fit')
    giveUp(firmware, 'ERROR: new format image overwritten - must RESET the board to recover');
  if (header.type === 'multi') firmware.console.println('WARNING: legacy format multi component image overwritten');
  if (header.compression === 'none') return;
  warn(firmware, images, {
    rule: 'image-overwritten',
    message: 'the kernel was decompressed over its own image, which a board may destroy before it has read all of it',
    fix: 'load the image further from its load address',
  });
}
