import type { SpiChip } from '../../drivers/spi/port.ts';
import { SPI_FLASH } from '../../drivers/spi-nor/flash.ts';
import { spiNorDriver } from '../../drivers/spi-nor/index.ts';
import { BoardError } from '../../lib/errors.ts';
import type { Image } from '../board/setup.ts';
import { Access } from './access/access.ts';
import { requireBytes } from './access/checks.ts';
import { synced } from './access/media.ts';
import type { BoardClock, FlashMedium, SpiDevice } from './access/types.ts';
import { createRig } from './board.ts';

/** A serial NOR flash chip with no board around it, to test a driver against. */
export interface FlashChip extends SpiDevice {
  /** Pulls chip select low, for a driver that sends a transfer in pieces. */
  select(): void;
  /** Between `select` and `deselect`. A byte comes back for each one sent. */
  exchange(mosi: Uint8Array): Uint8Array;
  /** A program or an erase begins here. */
  deselect(): void;
  /** Loses the write-enable latch and the other volatile registers. */
  powerCycle(): void;
  readonly cells: FlashMedium;
  /** The chip is busy for its datasheet times on this clock. Polling its status skips ahead. */
  readonly clock: BoardClock;
}

/** `part` is a name such as `M25P16`. Without `image` the chip is erased; a path is written to, bytes are not. */
export function createFlashChip(part: string, image?: Image): FlashChip {
  const { assembly } = createRig({ spiFlash: [{ bus: 0, chipSelect: 0, chip: part, image }] });
  const access = new Access(() => assembly.firmware);
  let selected: SpiChip | undefined;
  const expect = (low: boolean): void => {
    if (Boolean(selected) !== low) throw new BoardError(`the chip is ${low ? 'not' : 'already'} selected`);
  };
  return {
    cells: access.flash(),
    clock: access.clock,
    transfer(mosi) {
      expect(false);
      return access.spi(0, 0).transfer(mosi);
    },
    select() {
      expect(false);
      selected = assembly.firmware.devices.list(SPI_FLASH).map(spiNorDriver.createChip)[0];
      selected?.select();
    },
    exchange(mosi) {
      expect(true);
      const miso = new Uint8Array(requireBytes(mosi).length).fill(0xff);
      synced(assembly.firmware, () => selected?.exchange(mosi, miso));
      return miso;
    },
    deselect() {
      const chip = selected;
      selected = undefined;
      synced(assembly.firmware, () => chip?.deselect());
    },
    powerCycle() {
      selected = undefined;
      assembly.restart('power-cycle');
    },
  };
}
