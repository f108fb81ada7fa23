import { BoardError } from '../../../lib/errors.ts';
import { readStore } from '../../../state/store.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { banks, sectorsOf } from '../../storage/mtd/banks.ts';
import { contains, isProtected } from './sectors.ts';

/** What `cp` does when its target is parallel NOR flash. False if it is not. */
export function copyToFlash(firmware: Firmware, to: number, from: number, length: number): boolean {
  const { console, ram } = firmware;
  const bank = ram.banks.some((range) => contains(range, to))
    ? undefined
    : banks(firmware).find((bank) => contains(bank, to));
  if (!bank) return false;
  console.print('Copy to Flash... ');
  if (!contains(bank, to + length - 1)) throw new BoardError('Outside available Flash');
  if (sectorsOf(bank, { address: to, size: length }).some((sector) => isProtected(firmware, bank, sector))) {
    throw new BoardError("Can't write to protected Flash sectors", 'EPERM');
  }
  const data = ram.view(from, length);
  const old = readStore(bank.flash, to - bank.address, length);
  if (data.some((byte, index) => byte & ~(old[index] ?? 0))) throw new BoardError('Flash not Erased');
  bank.flash.write(to - bank.address, data);
  console.println('done');
  return true;
}
