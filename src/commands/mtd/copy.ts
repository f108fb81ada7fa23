import type { Firmware } from '../../shell/firmware.ts';
import { bankAt } from '../../storage/mtd/banks.ts';
import { copyIntoBank } from '../../storage/mtd/nor-copy.ts';

/** What `cp` does when its target is parallel NOR flash. Returns whether it is; if not, nothing is done. */
export function copyToFlash(firmware: Firmware, to: number, from: number, length: number): boolean {
  const bank = bankAt(firmware, to);
  if (!bank) return false;
  firmware.console.print('Copy to Flash... ');
  copyIntoBank(firmware, bank, { address: to, size: length }, from);
  firmware.console.println('done');
  return true;
}
