import { type Piece, routeAroundBadBlocks } from '../../../drivers/flash/mtd.ts';
import { NAND } from '../../../drivers/nand/flash.ts';
import { BoardError } from '../../../lib/errors.ts';
import { alignUp, hex, MiB } from '../../../lib/numbers.ts';
import { eraseNand } from '../../storage/mtd/nand-erase.ts';
import { deviceAt, type EnvLocation, locate, redundantDefaults } from '../location.ts';

/** By default each copy has so many blocks to find a good one in, after the place of a boot loader. */
const DEFAULT_BLOCKS = 4;
const DEFAULT_OFFSET = MiB;

function onNand(name: string, verbose: boolean): EnvLocation {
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
      if (offset % flash.eraseSize)
        throw new BoardError(`the environment at 0x${hex(offset)} does not start a NAND block`);
      const range = Math.min(alignUp(Math.max(place.range ?? 0, size), flash.eraseSize), flash.size - offset);
      const pieces = (): readonly Piece[] => {
        const route = routeAroundBadBlocks(flash, offset, size, offset + range);
        if (route.complete) return route.pieces;
        throw new BoardError(`too many bad blocks for the environment at 0x${hex(offset)}`, 'EIO');
      };
      const say = (text: string): unknown => verbose && machine.console.print(text);
      const copyName = `${index ? 'redundant ' : ''}NAND`;
      return {
        read() {
          const image = Buffer.alloc(size);
          for (const { offset: at, size: length, done } of pieces()) {
            if (flash.read(at, image.subarray(done, done + length)).uncorrectable)
              throw new BoardError('readenv() failed', 'EIO');
          }
          return image;
        },
        write(image) {
          const route = pieces();
          say(`Erasing ${copyName}...\n`);
          Array.from(eraseNand(machine.console, { name: copyName, flash }, offset, range, { quiet: !verbose }));
          say(`Writing to ${copyName}... `);
          for (const { offset: at, size: length, done } of route) {
            // A block that failed to erase would take the image without complaint, and lose it.
            if (!flash.writeVerified(at, image.subarray(done, done + length))) throw new BoardError('FAILED!', 'EIO');
          }
          say('OK\n');
        },
      };
    },
  };
}

export const nandLocation = onNand('NAND', true);
export const oneNandLocation = onNand('OneNAND', false);
