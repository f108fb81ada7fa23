import type { CfiFlash } from '../../../drivers/parallel-nor/flash.ts';
import { baseOf, parallelNorChips } from '../../../drivers/parallel-nor/index.ts';
import type { Range } from '../../../dts/node.ts';
import { alignDown } from '../../../lib/numbers.ts';
import { defineSlot } from '../../../lib/slots.ts';
import type { Machine } from '../../console/machine.ts';

/** A parallel NOR chip, as the commands that go by address see it. */
export interface Bank extends Range {
  /** From 1. */
  readonly number: number;
  readonly path: string;
  readonly flash: CfiFlash;
}

/** What `protect` has decided since the reset, by a sector's address. Only the firmware heeds it, not the chip. */
export const PROTECTION = defineSlot(() => new Map<number, boolean>());

export function banks({ devices }: Machine): Bank[] {
  return parallelNorChips(devices).map((device, index) => {
    const flash = device.use();
    return { number: index + 1, path: device.node.path, address: baseOf(device), size: flash.size, flash };
  });
}

/** The addresses of the bank's sectors that a range touches. */
export function sectorsOf(bank: Bank, { address, size }: Range = bank): number[] {
  const { eraseSize } = bank.flash;
  const start = alignDown(Math.max(address - bank.address, 0), eraseSize);
  const end = Math.min(address + size - bank.address, bank.size);
  return Array.from(
    { length: Math.max(0, Math.ceil((end - start) / eraseSize)) },
    (_, index) => bank.address + start + index * eraseSize,
  );
}
