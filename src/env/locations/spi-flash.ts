import { SPI_FLASH } from '../../../drivers/spi-nor/flash.ts';
import { alignDown, alignUp } from '../../../lib/numbers.ts';
import { readStore } from '../../../state/store.ts';
import { DEFAULT_ENV_SIZE, deviceAt, type EnvLocation, locate } from '../location.ts';

const REDUNDANT_OFFSET = 0x10000;

export const spiFlashLocation: EnvLocation = {
  name: 'SPIFlash',

  defaults({ devices }) {
    const [flash] = devices.list(SPI_FLASH);
    if (!flash) return undefined;
    const { size, eraseSize } = flash.use();
    // The copies may not share a sector, and the smallest parts end before the usual offset.
    const second = Math.min(alignUp(REDUNDANT_OFFSET, eraseSize), size - eraseSize);
    const places = [0, second].map((offset) => ({ device: flash.node.path, offset }));
    return { size: DEFAULT_ENV_SIZE, header: 'flagged', scheme: 'flag', places };
  },

  open(machine, place, size) {
    const { console } = machine;
    const flash = deviceAt(machine, place, SPI_FLASH);
    const offset = locate(place, size, flash.size);
    return {
      read: () => readStore(flash, offset, size),
      write(image) {
        // What else the sectors hold is written back after the image.
        const start = alignDown(offset, flash.eraseSize);
        const end = alignUp(offset + size, flash.eraseSize);
        const before = readStore(flash, start, offset - start);
        const after = readStore(flash, offset + size, end - offset - size);
        console.print('Erasing SPI flash...');
        flash.erase(start, end - start);
        console.print('Writing to SPI flash...');
        flash.write(offset, image);
        flash.write(offset + size, after);
        flash.write(start, before);
      },
      clear: (start, length) => flash.write(offset + start, new Uint8Array(length)),
    };
  },

  saved: (index) => (index === undefined ? 'done\n' : `done\nValid environment: ${index + 1}\n`),
};
