// The firmware's own protection of parallel NOR sectors. Only `erase` and `cp` heed it; the chip knows nothing of it.
import { defineSlot } from '../../../lib/slots.ts';
import type { Machine } from '../../console/machine.ts';
import type { Bank } from './banks.ts';

/** What has been decided since the reset, by a sector's address. */
const PROTECTION = defineSlot(() => new Map<number, boolean>());

export function setProtected({ slots }: Machine, sectors: readonly number[], on: boolean): void {
  for (const sector of sectors) slots.get(PROTECTION).set(sector, on);
}

/** As on a board, the sectors of the environment are protected from the start. */
export function isProtected(machine: Machine, bank: Bank, sector: number): boolean {
  return machine.slots.get(PROTECTION).get(sector) ?? holdsEnvironment(machine, bank, sector);
}

function holdsEnvironment({ profile }: Machine, bank: Bank, sector: number): boolean {
  for (const { location, places, size } of profile.envConfigs) {
    if (location !== 'Flash') continue;
    for (const { device, offset } of places) {
      // A negative offset counts from the end.
      const address = bank.address + (offset < 0 ? bank.size + offset : offset);
      const overlaps = address < sector + bank.flash.eraseSize && sector < address + size;
      if (device === bank.path && overlaps) return true;
    }
  }
  return false;
}
