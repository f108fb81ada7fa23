import { NAND } from '../../../drivers/nand/flash.ts';
import { BoardError } from '../../../lib/errors.ts';
import { alignUp, hex, MiB } from '../../../lib/numbers.ts';
import { bytesOf, type Piece, routeAroundBadBlocks } from '../../storage/mtd/bad-blocks.ts';
import { eraseNand } from '../../storage/mtd/nand-erase.ts';
import { readsBack } from '../../storage/mtd/nand-transfer.ts';
import { deviceAt, type EnvLocation, locate, redundantDefaults } from '../location.ts';

/** By default each copy has so many blocks to find a good one in, after the place of a boot loader. */
const DEFAULT_BLOCKS = 4;
const DEFAULT_OFFSET = MiB;

function onNand(name: string, { quiet }: { quiet: boolean }): EnvLocation {
  return {
    name,

    defaults({ devices }) {
      const [device] = devices.list(NAND);
      if (!device) return undefined;
      const range = DEFAULT_BLOCKS * device.use().eraseSize;
      const place = (offset: number) => ({ device: device.node.path, offset, range });
      return redundantDefaults(place(DEFAULT_OFFSET), place(DEFAULT_OFFSET + range));
    },

    open(machine, place, size, index) {
      const flash = deviceAt(machine, place, NAND);
      const offset = locate(place, size, flash.size);
      if (offset % flash.eraseSize) {
        throw new BoardError(`the environment at 0x${hex(offset)} does not start a NAND block`);
      }
      const wantedRange = alignUp(Math.max(place.range ?? 0, size), flash.eraseSize);
      const range = Math.min(wantedRange, flash.size - offset);
      const route = (): Piece[] => {
        const pieces = routeAroundBadBlocks(flash, { offset, length: size }, offset + range);
        if (!pieces) throw new BoardError(`too many bad blocks for the environment at 0x${hex(offset)}`, 'EIO');
        return pieces;
      };
      const say = (text: string): void => {
        if (!quiet) machine.console.print(text);
      };
      const copyName = index === 0 ? 'NAND' : 'redundant NAND';
      return {
        read() {
          const image = Buffer.alloc(size);
          for (const piece of route()) {
            const { uncorrectable } = flash.read(piece.offset, bytesOf(piece, image));
            if (uncorrectable) throw new BoardError('readenv() failed', 'EIO');
          }
          return image;
        },
        write(image) {
          const pieces = route();
          say(`Erasing ${copyName}...\n`);
          eraseNand(machine.console, { flash, name: copyName, offset, length: range, quiet });
          say(`Writing to ${copyName}... `);
          for (const piece of pieces) {
            const data = bytesOf(piece, image);
            flash.write(piece.offset, data);
            // A block that failed to erase would take the image without complaint, and lose it.
            if (!readsBack(flash, piece.offset, data)) throw new BoardError('FAILED!', 'EIO');
          }
          say('OK\n');
        },
      };
    },
  };
}

export const nandLocation = onNand('NAND', { quiet: false });
export const oneNandLocation = onNand('OneNAND', { quiet: true });
