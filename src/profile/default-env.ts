import type { Range } from '../../dts/node.ts';
import { hex, MiB } from '../../lib/numbers.ts';
import type { Variable } from './profile.ts';

/** A larger bank of RAM gets the same addresses as one of this size. */
const LARGEST_LAYOUT = 512 * MiB;
/** The addresses scale with the RAM: it is cut into so many equal parts, and each address begins one of them. */
const PARTS = 256;

/** The built-in default environment. There is no `bootcmd`, so the board goes straight to the prompt. */
export function builtInDefaults(firstBank: Range): Variable[] {
  const usable = Math.min(firstBank.size, LARGEST_LAYOUT);
  const powerOfTwo = 2 ** Math.floor(Math.log2(usable));
  const partSize = Math.ceil(powerOfTwo / PARTS);
  const startOfPart = (part: number): string => `0x${hex(firstBank.address + part * partSize)}`;
  return Object.entries({
    arch: 'sandbox',
    baudrate: '115200',
    board: 'sandbox',
    bootdelay: '2',
    stderr: 'serial',
    stdin: 'serial',
    stdout: 'serial',
    scriptaddr: startOfPart(5),
    pxefile_addr_r: startOfPart(6),
    fdtoverlay_addr_r: startOfPart(8),
    fdt_addr_r: startOfPart(12),
    kernel_addr_r: startOfPart(16),
    loadaddr: startOfPart(16),
    kernel_comp_addr_r: startOfPart(96),
    kernel_comp_size: `0x${hex(32 * partSize)}`,
    ramdisk_addr_r: startOfPart(160),
  });
}
