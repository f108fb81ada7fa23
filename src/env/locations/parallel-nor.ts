import { BoardError } from '../../../lib/errors.ts';
import { readStore } from '../../../state/store.ts';
import { banks, sectorsOf } from '../../storage/mtd/banks.ts';
import { setProtected } from '../../storage/mtd/protection.ts';
import { DEFAULT_ENV_SIZE, type EnvLocation, locate } from '../location.ts';

export const flashLocation: EnvLocation = {
  name: 'Flash',

  defaults(machine) {
    const [bank] = banks(machine);
    if (!bank) return undefined;
    // The last two sectors, or the last one of a chip that has no more.
    const step = Math.max(bank.flash.eraseSize, DEFAULT_ENV_SIZE);
    const offsets = [bank.size - 2 * step, bank.size - step].filter((offset) => offset >= 0);
    const places = offsets.map((offset) => ({ device: bank.path, offset }));
    return { size: DEFAULT_ENV_SIZE, header: places.length === 2 ? 'flagged' : 'plain', scheme: 'flag', places };
  },

  open(machine, place, size) {
    const { console, tree } = machine;
    const bank = banks(machine).find(({ path }) => path === tree.find(place.device)?.path);
    if (!bank) throw new BoardError(`there is no parallel NOR flash at ${place.device}`, 'ENODEV');
    const { flash } = bank;
    const offset = locate(place, size, flash.size);
    return {
      read: () => readStore(flash, offset, size),
      write(image) {
        // What else the sectors hold is written back with the image.
        const sectors = sectorsOf(bank, { address: bank.address + offset, size });
        const start = (sectors[0] ?? 0) - bank.address;
        const contents = readStore(flash, start, sectors.length * flash.eraseSize);
        contents.set(image, offset - start);
        console.print(`Un-Protected ${sectors.length} sectors\nErasing Flash...\n`);
        flash.erase(start, contents.length);
        console.print(`${'.'.repeat(sectors.length)} done\nErased ${sectors.length} sectors\nWriting to Flash... `);
        flash.write(start, contents);
        setProtected(machine, sectors, true);
        console.print(`done\nProtected ${sectors.length} sectors\n`);
      },
      clear: (start, length) => flash.write(offset + start, new Uint8Array(length)),
    };
  },
};
