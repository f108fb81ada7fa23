import type { CfiFlash } from '../../../drivers/parallel-nor/flash.ts';
import { baseOf, parallelNorChips } from '../../../drivers/parallel-nor/index.ts';
import type { Range } from '../../../dts/node.ts';
import { BoardError } from '../../../lib/errors.ts';
import { alignDown } from '../../../lib/numbers.ts';
import type { Machine } from '../../console/machine.ts';

/** A parallel NOR chip, as the commands that go by address see it. */
export interface Bank extends Range {
  /** From 1. */
  readonly number: number;
  readonly path: string;
  readonly flash: CfiFlash;
}

/** Some sectors of one bank, by their addresses. */
export interface BankSectors {
  readonly bank: Bank;
  readonly sectors: readonly number[];
}

export function contains(range: Range, address: number): boolean {
  return address >= range.address && address < range.address + range.size;
}

export function banks({ devices }: Machine): Bank[] {
  return parallelNorChips(devices).map((device, index) => {
    const flash = device.use();
    return { number: index + 1, path: device.node.path, address: baseOf(device), size: flash.size, flash };
  });
}

/** The bank that answers at an address. For an address in RAM, no chip is probed. */
export function bankAt(machine: Machine, address: number): Bank | undefined {
  if (machine.ram.banks.some((range) => contains(range, address))) return undefined;
  return banks(machine).find((bank) => contains(bank, address));
}

/** The addresses of the bank's sectors that a range touches. */
export function sectorsOf(bank: Bank, { address, size }: Range = bank): number[] {
  const { eraseSize } = bank.flash;
  const start = alignDown(Math.max(address - bank.address, 0), eraseSize);
  const end = Math.min(address + size - bank.address, bank.size);
  const sectors = [];
  for (let offset = start; offset < end; offset += eraseSize) sectors.push(bank.address + offset);
  return sectors;
}

/** The sectors of a range, which may span banks. It must start on a boundary, and end on one unless rounded up. */
export function wholeSectors(all: readonly Bank[], range: Range, { roundUp }: { roundUp: boolean }): BankSectors[] {
  const end = range.address + range.size;
  const first = all.find((bank) => contains(bank, range.address));
  const last = all.find((bank) => contains(bank, end - 1));
  if (!first || !last || range.size <= 0) {
    throw new BoardError('Error: start and/or end address not on sector boundary');
  }
  if (!roundUp && !isBoundary(last, end)) throw new BoardError('Error: end address not on sector boundary');
  if (!isBoundary(first, range.address)) throw new BoardError('Error: start address not on sector boundary');
  return all.map((bank) => ({ bank, sectors: sectorsOf(bank, range) })).filter(({ sectors }) => sectors.length > 0);
}

function isBoundary(bank: Bank, address: number): boolean {
  return (address - bank.address) % bank.flash.eraseSize === 0;
}

export function eraseSector({ flash, address }: Bank, sector: number): void {
  flash.erase(sector - address, flash.eraseSize);
}
