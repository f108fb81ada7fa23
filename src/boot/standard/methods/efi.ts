import { DEFAULT_LOADERS, FDT_FOLDERS } from '../../../efi/paths.ts';
import { loadFile } from '../../../storage/fs/mount.ts';
import { fdtFileName } from '../../extlinux/label-fdt.ts';
import { bootEfi } from '../../handoff/to-efi.ts';
import { type Bootmeth, firstFile, loadOwnFile } from './bootmeth.ts';

export const efi: Bootmeth = {
  name: 'efi',
  description: 'EFI boot from an .efi file',
  findOnDisk(firmware, mount) {
    const loader = firstFile(mount, DEFAULT_LOADERS);
    if (loader.state !== 'ready') return loader;
    const fdtPaths = FDT_FOLDERS.map((folder) => folder + fdtFileName(firmware));
    const fdt = firstFile(mount, fdtPaths);
    return fdt.state === 'ready' ? { ...loader, fdt: fdt.filename } : loader;
  },
  async boot(firmware, bootflow) {
    const { mount, address, size } = loadOwnFile(firmware, bootflow, 'kernel_addr_r');
    const application = { address, size };
    const fdt = firmware.env.getHex('fdt_addr_r');
    if (bootflow.fdt === undefined || fdt === undefined) return bootEfi(firmware, { application });
    loadFile(firmware, mount, bootflow.fdt, { address: fdt });
    return bootEfi(firmware, { application, fdt });
  },
};
