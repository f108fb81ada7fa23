import type { Range } from '../../../dts/node.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { hex } from '../../../lib/numbers.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { errnoOf } from '../failures.ts';
import { COMPRESSIONS, TYPES } from '../image/names.ts';
import { unpack } from '../image/unpack.ts';
import { overlap } from '../origins.ts';
import { type BootImages, type KernelHeader, noteWrite, resetAfter, warn } from './images.ts';
import { KERNEL_ALIGNMENT, moveLinuxImage, readLinuxImageHeader } from './linux-image.ts';
import { allocate } from './memory.ts';

/** What each of U-Boot's decompressors returns for damaged data. Only the last two return an errno. */
const DAMAGE_NUMBERS: Readonly<Record<string, number>> = {
  gzip: -1,
  bzip2: -5,
  lzma: 1,
  lzo: -1,
  lz4: errnoOf('EPROTONOSUPPORT'),
  zstd: errnoOf('EINVAL'),
};

/** Copies or decompresses the kernel to its load address. A `kernel_noload` image has none, and runs where it can. */
export function loadKernel(firmware: Firmware, images: BootImages): void {
  const { header, kernel } = images;
  const isPacked = header.compression !== 'none';
  const loaded = isPacked ? unpackKernel(firmware, images) : copyKernel(firmware, images);
  if (runsAnywhere(header)) images.entry += loaded.address;
  images.kernel = { ...kernel, ...loaded };
  if (isPacked || loaded.address !== kernel.address) checkOverwrites(firmware, images);

  if (header.arch !== 'arm64' || header.os !== 'linux') return;
  const linuxHeader = readLinuxImageHeader(firmware.ram, loaded.address);
  if (linuxHeader?.arch === 'arm64') moveLinuxImage(firmware, images, linuxHeader);
}

function runsAnywhere({ type }: KernelHeader): boolean {
  return type === 'kernel_noload';
}

function copyKernel({ console, ram }: Firmware, { header, kernel }: BootImages): Range {
  const address = runsAnywhere(header) ? kernel.address : header.load;
  const inPlace = address === kernel.address;
  console.println(`   ${inPlace ? 'XIP' : 'Loading'} ${TYPES.title(header.type)} to ${hex(address)}`);
  if (!inPlace) ram.copy(address, kernel.address, kernel.size);
  return { address, size: kernel.size };
}

function unpackKernel(firmware: Firmware, images: BootImages): Range {
  const { console, ram } = firmware;
  const { header, kernel } = images;
  const anywhere = runsAnywhere(header);
  if (!anywhere) ram.check(header.load, 1);
  const limit = anywhere ? ram.size : ram.available(header.load);
  const bytes = attempt(() => unpack(header.compression, ram.view(kernel.address, kernel.size), limit));
  const size = bytes instanceof BoardError ? 0 : bytes.length;
  const address = anywhere ? allocate(firmware, images, size, { alignment: KERNEL_ALIGNMENT }) : header.load;
  console.println(`   Uncompressing ${TYPES.title(header.type)} to ${hex(address)}`);
  if (bytes instanceof BoardError) resetAfter(firmware, describeFailure(header.compression, bytes));
  ram.adopt(address, bytes);
  return { address, size };
}

function describeFailure(compression: string, { code, message }: BoardError): string {
  const number = DAMAGE_NUMBERS[compression] ?? errnoOf('ENOSYS');
  const cause =
    code === 'ENOSPC'
      ? 'Image too large: increase CONFIG_SYS_BOOTM_LEN'
      : `${COMPRESSIONS.title(compression)}: uncompress error ${number}`;
  return `Error: ${message}\n${cause}\nMust RESET board to recover`;
}

function checkOverwrites(firmware: Firmware, images: BootImages): void {
  const { header, kernel } = images;
  noteWrite(images, kernel, 'the kernel', 'kernel');
  if (!overlap(kernel, header.container)) return;
  if (header.format === 'fit') {
    resetAfter(firmware, 'ERROR: new format image overwritten - must RESET the board to recover');
  }
  if (header.type === 'multi') firmware.console.println('WARNING: legacy format multi component image overwritten');
  if (header.compression === 'none') return;
  warn(firmware, images, {
    rule: 'image-overwritten',
    message: 'the kernel was decompressed over its own image, which a board may destroy before it has read all of it',
    fix: 'load the image further from its load address',
  });
}
