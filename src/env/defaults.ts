import type { Ram } from '../../drivers/ram.ts';
import { hex, MiB } from '../../lib/numbers.ts';
import type { Variable } from './table.ts';

/** The environment of a board that has none saved. There is no `bootcmd`, so it goes straight to the prompt. */
export function builtInDefaults(ram: Ram): Variable[] {
  const at = (offset: number): string => `0x${hex(ram.base + offset)}`;
  return Object.entries({
    arch: 'sandbox',
    baudrate: '115200',
    board: 'sandbox',
    bootdelay: '2',
    fdt_addr_r: at(12 * MiB),
    kernel_addr_r: at(16 * MiB),
    loadaddr: at(16 * MiB),
    stderr: 'serial',
    stdin: 'serial',
    stdout: 'serial',
  });
}
