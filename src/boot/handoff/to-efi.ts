// The handing over to an EFI application. What an application is, and where one is found, is in src/efi.
import type { Range } from '../../../dts/node.ts';
import { checkApplication } from '../../efi/application.ts';
import { asEfiPath } from '../../efi/paths.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { type BootImages, pieceAt, rawBoot, warn, warnOfUnsigned } from '../bootm/images.ts';
import { allocate } from '../bootm/memory.ts';
import { FDT_PADDING, fixUpFdt } from '../bootm/prepare.ts';
import { controlFdt } from '../control-fdt.ts';
import { loadedName } from '../origins.ts';
import { checkFdt, moveFdt } from '../working-fdt.ts';
import { handOff } from './hand-off.ts';

export interface EfiBoot {
  readonly application: Range;
  readonly initrd?: Range | undefined;
  /** The tree's address. The default is `fdt_addr`, or else the board's own tree. */
  readonly fdt?: number | undefined;
}

/** Boots an application that lies in RAM with no image around it. */
export function bootEfi(firmware: Firmware, { application, initrd, fdt }: EfiBoot): never {
  const { ram, env, console } = firmware;
  ram.check(application.address, application.size);
  const images = rawBoot('efi', '', pieceAt(firmware, application));
  if (initrd) {
    ram.check(initrd.address, initrd.size);
    images.initrd = pieceAt(firmware, initrd);
  }
  const fdtAddress = fdt ?? env.getHex('fdt_addr') ?? controlFdt(firmware);
  if (fdtAddress !== undefined) installFdt(firmware, images, fdtAddress);
  warnOfUnsigned(firmware, images, 'an EFI application');
  console.println(`Booting ${asEfiPath(loadedName(firmware, application.address))}`);
  return handOffToEfi(firmware, images);
}

/** The application gets a copy of the tree, with the fix-ups. */
function installFdt(firmware: Firmware, images: BootImages, from: number): void {
  const original = pieceAt(firmware, { address: from, size: checkFdt(firmware.ram, from) });
  // So that the copy is not put on top of it.
  images.fdt = original;
  const size = original.size + FDT_PADDING;
  const address = allocate(firmware, images, size);
  moveFdt(firmware.ram, from, address, size);
  images.fdt = { ...original, address, size };
  fixUpFdt(firmware, images);
}

export function handOffToEfi(firmware: Firmware, images: BootImages): never {
  const unchecked = checkApplication(firmware, images.kernel);
  if (unchecked) warn(firmware, images, unchecked);
  return handOff(firmware, images);
}
