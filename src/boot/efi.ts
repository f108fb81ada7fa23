import type { Range } from '../../dts/node.ts';
import type { ByteString } from '../../lib/bytes.ts';
import { BoardError } from '../../lib/errors.ts';
import { isSecureBootOn } from '../efi/variables/services.ts';
import type { Firmware } from '../shell/firmware.ts';
import { type BootImages, pieceAt, rawBoot, warn, warnOfUnsigned } from './bootm/images.ts';
import { allocate } from './bootm/memory.ts';
import { fixUpFdt } from './bootm/prepare.ts';
import { controlFdt } from './control-fdt.ts';
import { handOff } from './handoff/hand-off.ts';
import { loadedName } from './origins.ts';
import { checkFdt, moveFdt } from './working-fdt.ts';

const DOS_HEADER_SIZE = 64;
const PE_OFFSET_AT = 60;
/** The room that the tree gets for the fix-ups. */
const FDT_PADDING = 0x3000;

export function isEfiApplication({ ram }: Firmware, { address, size }: Range): boolean {
  if (size < DOS_HEADER_SIZE) return false;
  const dos = ram.view(address, DOS_HEADER_SIZE);
  const offset = dos.readUInt32LE(PE_OFFSET_AT);
  if (dos.toString('latin1', 0, 2) !== 'MZ' || offset + 4 > size) return false;
  return ram.view(address + offset, 4).toString('latin1') === 'PE\0\0';
}

/** Without `fdt`, the application gets the tree at `fdt_addr`, or else the board's own. */
export function bootEfi(firmware: Firmware, application: Range, initrd?: Range, fdt?: number): never {
  const { ram, env, console } = firmware;
  ram.check(application.address, application.size);
  const images = rawBoot('efi', '', pieceAt(firmware, application));
  if (initrd) {
    ram.check(initrd.address, initrd.size);
    images.initrd = pieceAt(firmware, initrd);
  }
  const from = fdt ?? env.getHex('fdt_addr') ?? controlFdt(firmware);
  if (from !== undefined) {
    const size = checkFdt(ram, from) + FDT_PADDING;
    images.fdt = pieceAt(firmware, { address: from, size: size - FDT_PADDING });
    const address = allocate(firmware, images, size);
    moveFdt(ram, from, address, size);
    images.fdt = { ...images.fdt, address, size };
    fixUpFdt(firmware, images);
  }
  warnOfUnsigned(firmware, images, 'an EFI application');
  console.println(`Booting ${asEfiPath(loadedName(firmware, application.address))}`);
  return startEfiApplication(firmware, images);
}

export function startEfiApplication(firmware: Firmware, images: BootImages): never {
  if (!isEfiApplication(firmware, images.kernel)) throw new BoardError('Not a PE-COFF file\nLoading image failed');
  if (isSecureBootOn(firmware)) {
    const message = "UEFI secure boot is on, but the application's signature is not checked here";
    warn(firmware, images, { rule: 'secure-boot-unchecked', message, fix: 'check it with sbverify' });
  }
  return handOff(firmware, images);
}

function asEfiPath(path: ByteString | undefined): ByteString {
  return path === undefined ? '<NULL>' : `/${path.replaceAll('/', '\\')}`;
}
