import type { Range } from '../../../dts/node.ts';
import { BoardError } from '../../../lib/errors.ts';
import { readStore } from '../../../state/store.ts';
import type { Machine } from '../../console/machine.ts';
import { type Bank, contains, sectorsOf } from './banks.ts';
import { isProtected } from './protection.ts';

/** Programs `target`, which starts in `bank`, with the memory at `from`. It checks all of it before it writes. */
export function copyIntoBank(machine: Machine, bank: Bank, target: Range, from: number): void {
  if (!contains(bank, target.address + target.size - 1)) throw new BoardError('Outside available Flash');
  if (sectorsOf(bank, target).some((sector) => isProtected(machine, bank, sector))) {
    throw new BoardError("Can't write to protected Flash sectors", 'EPERM');
  }
  const offset = target.address - bank.address;
  const data = machine.ram.view(from, target.size);
  const old = readStore(bank.flash, offset, target.size);
  const setsABit = data.some((byte, index) => byte & ~(old[index] ?? 0));
  if (setsABit) throw new BoardError('Flash not Erased');
  bank.flash.write(offset, data);
}
