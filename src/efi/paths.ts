import type { ByteString } from '../../lib/bytes.ts';

/** The last is that of U-Boot's sandbox. */
const ARCHITECTURES = ['AA64', 'ARM', 'RISCV64', 'RISCV32', 'X64', 'IA32', 'SBOX'];

/** What is started from a disk for which there is no boot option. */
export const DEFAULT_LOADERS = ARCHITECTURES.map((architecture) => `/EFI/BOOT/BOOT${architecture}.EFI`);

/** Where a distribution may keep the board's tree, on the partition that has its loader. */
export const FDT_FOLDERS = ['/dtb/', '/', '/dtb/current/', '/dtbs/'];

/** A file's path as U-Boot shows it in a device path. */
export function asEfiPath(path: ByteString | undefined): ByteString {
  return path === undefined ? '<NULL>' : `/${path.replaceAll('/', '\\')}`;
}
