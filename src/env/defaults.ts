import type { Ram } from '../../drivers/ram.ts';
import { hex, MiB } from '../../lib/numbers.ts';
import type { Variable } from './table.ts';

/** The layout below is in 256ths of the first bank of RAM, or of this much of it. */
const LARGEST_LAYOUT = 512 * MiB;

/** The environment of a board that has none saved. There is no `bootcmd`, so it goes straight to the prompt. */
export function builtInDefaults(ram: Ram): Variable[] {
  const unit = Math.ceil(2 ** Math.floor(Math.log2(Math.min(ram.banks[0].size, LARGEST_LAYOUT))) / 256);
  const at = (units: number): string => `0x${hex(ram.base + units * unit)}`;
  return Object.entries({
    arch: 'sandbox',
    baudrate: '115200',
    board: 'sandbox',
    bootdelay: '2',
    stderr: 'serial',
    stdin: 'serial',
    stdout: 'serial',
    scriptaddr: at(5),
    pxefile_addr_r: at(6),
    fdtoverlay_addr_r: at(8),
    fdt_addr_r: at(12),
    kernel_addr_r: at(16),
    loadaddr: at(16),
    kernel_comp_addr_r: at(96),
    kernel_comp_size: `0x${hex(32 * unit)}`,
    ramdisk_addr_r: at(160),
  });
}
