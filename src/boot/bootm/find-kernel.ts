import { attempt, BoardError } from '../../../lib/errors.ts';
import { hex } from '../../../lib/numbers.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { type BootErrorCode, describeErrno } from '../failures.ts';
import { LegacyImage } from '../image/legacy.ts';
import { formatAt, type ImageReference } from '../image/reference.ts';
import { checkLegacyData, requiresSignatures, verifies } from '../verification.ts';
import { contentsOf, type FitImage, selectFitImage } from './fit-image.ts';
import { type BootImages, type KernelHeader, newBoot, pieceAt, warnOfUnsigned } from './images.ts';
import { allocate } from './memory.ts';

const WRONG_TYPE = 'Wrong Image Type for bootm command';
const LEGACY_KERNELS = ['kernel', 'kernel_noload', 'multi', 'standalone'];

/** Finds and checks the kernel in the image that `bootm` was given. */
export function findKernel(firmware: Firmware, reference: ImageReference): BootImages {
  const format = formatAt(firmware.ram, reference.address);
  if (!format) throw noKernel(WRONG_TYPE, 'EPROTOTYPE');
  // A build that checks signatures leaves the legacy format out, since it cannot be signed.
  if (format === 'legacy' && requiresSignatures(firmware)) {
    firmware.console.println('A legacy image cannot be signed, and this board requires signatures');
    throw noKernel(WRONG_TYPE, 'EPROTOTYPE');
  }
  if (format === 'legacy') return fromLegacy(firmware, reference.address);
  const image = attempt(() => selectFitImage(firmware, 'kernel', reference));
  if (image instanceof BoardError) throw noKernel(image.message, 'ENOENT');
  return fromFit(firmware, image, reference);
}

function noKernel(cause: string, code: BootErrorCode): BoardError {
  return new BoardError(`${cause}\nERROR ${describeErrno(code)}: can't get kernel image!`);
}

/** Prints the header of a legacy image, and checks its CRCs. */
export function checkedLegacyImage(firmware: Firmware, address: number): LegacyImage {
  const { console, ram } = firmware;
  const image = new LegacyImage(ram, address);
  if (!image.headerIsIntact) throw new BoardError('Bad Header Checksum');
  console.print(image.describe());
  checkLegacyData(firmware, image);
  return image;
}

function fromLegacy(firmware: Firmware, address: number): BootImages {
  firmware.console.println(`## Booting kernel from Legacy Image at ${hex(address, 8)} ...`);
  const image = attempt(() => checkedLegacyImage(firmware, address));
  if (image instanceof BoardError) throw noKernel(image.message, 'EINVAL');
  const { os, arch, type, compression, load, entry, whole } = image;
  const data = type === 'multi' ? image.parts()[0] : image.data;
  if (!data || !LEGACY_KERNELS.includes(type)) throw noKernel(WRONG_TYPE, 'EPROTOTYPE');
  const header: KernelHeader = { format: 'legacy', os, arch, type, compression, container: whole, load };
  return newBoot(header, pieceAt(firmware, data, type === 'multi' ? '0' : undefined), entry);
}

function fromFit(firmware: Firmware, image: FitImage, reference: ImageReference): BootImages {
  const { fit, node, data } = image;
  const contents = contentsOf(firmware, image);
  const load = node.number('load');
  const entry = node.number('entry');
  if (load === undefined) throw new BoardError("Can't get image load address!");
  if (entry === undefined) throw new BoardError("Can't get entry point property!");
  const header: KernelHeader = {
    format: 'fit',
    os: node.string('os') ?? '',
    arch: node.string('arch') ?? '',
    type: node.string('type') ?? '',
    compression: node.string('compression') ?? 'none',
    container: fit.whole,
    load,
  };
  const extras = reference.configuration?.split('#').slice(1) ?? [];
  const configuration = image.configuration && [image.configuration.name, ...extras].join('#');
  const images = newBoot(header, data, entry, configuration);
  if (node.child('cipher')) {
    images.kernel = { ...data, address: allocate(firmware, images, contents.length), size: contents.length };
    firmware.ram.write(images.kernel.address, contents);
  }
  if (!verifies(firmware)) warnOfUnsigned(firmware, images, 'with verify turned off, the FIT');
  return images;
}
