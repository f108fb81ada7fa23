// Serial NOR flash: the chips and the firmware's driver for them, which meet only on the SPI bus.
// The chips follow their datasheets, and JEDEC JESD216 for SFDP. Each is a row of parts.ts, in one of families.ts.
// Start at chip.ts for the chip and at flash.ts for the driver. This file binds both to the devicetree.
import type { DtNode } from '../../dts/node.ts';
import { BoardError } from '../../lib/errors.ts';
import { memoize } from '../../lib/memoize.ts';
import { defineSlot } from '../../lib/slots.ts';
import type { Store } from '../../state/store.ts';
import { ERASED } from '../flash/cells.ts';
import { NorArray } from '../flash/nor-array.ts';
import { Wear, wearStoreSize } from '../flash/wear.ts';
import type { Device } from '../model/driver.ts';
import { savedStores } from '../model/saved-store.ts';
import { portOf, type SpiDeviceDriver } from '../spi/bus.ts';
import { SpiNorChip } from './chip.ts';
import { identify, SPI_FLASH, SpiFlash } from './flash.ts';
import { findPart, type Part, requirePart, smallestErase } from './parts.ts';
import { powerOnLatches, STATUS_STORE_SIZE, StatusRegisters } from './registers.ts';

export const SPI_NOR_COMPATIBLE = 'jedec,spi-nor';

const LATCHES = defineSlot(powerOnLatches);
const IDENTIFIED = defineSlot((): Part | undefined => undefined);

/** The chip that is soldered there, by the name in its `compatible`, as that spells it. */
const fittedChip = memoize((node: DtNode): { name: string; part: Part } => {
  const names = node
    .strings('compatible')
    .filter((name) => name !== SPI_NOR_COMPATIBLE)
    .map((name) => name.replace(/^.*,/, ''));
  const name = names.find(findPart) ?? names[0];
  if (name === undefined) {
    throw new BoardError(`${node.path}: name the chip in compatible, as in "st,m25p16", "${SPI_NOR_COMPATIBLE}"`);
  }
  return { name, part: requirePart(name) };
});

/** The chip's cells, reached without the bus: for views of the board, not for its firmware. */
export function arrayOf(device: Device): NorArray {
  const { part } = fittedChip(device.node);
  const eraseSize = smallestErase(part);
  const contents = device.image('sandbox,filename', part.size, ERASED);
  const wear = new Wear(device.store('wear', wearStoreSize(part.size / eraseSize)));
  return new NorArray(contents, wear, eraseSize, device.hardware.events);
}

const statusStore = (device: Device): Store => device.store('status', STATUS_STORE_SIZE);

function lastingStores(device: Device): [string, Store][] {
  const { contents, wear } = arrayOf(device);
  return Object.entries({ status: statusStore(device), wear: wear.store, contents });
}

/** Asks the chip again what it is, as `sf probe` does. */
export function reprobe(device: Device<SpiFlash>): SpiFlash {
  if (device.probed) identify(portOf(device));
  return device.use();
}

export const spiNorDriver: SpiDeviceDriver<SpiFlash> = {
  name: 'jedec_spi_nor',
  class: SPI_FLASH,
  compatible: [SPI_NOR_COMPATIBLE],
  check: arrayOf,

  createChip(device) {
    const { part } = fittedChip(device.node);
    const latches = device.slots.get(LATCHES);
    const status = new StatusRegisters(part, statusStore(device), latches, device.hardware.clock);
    return new SpiNorChip(part, arrayOf(device), status, latches);
  },

  probe(device) {
    const port = portOf(device);
    const part = device.slots.get(IDENTIFIED) ?? Object.freeze(identify(port));
    device.slots.set(IDENTIFIED, part);
    return new SpiFlash(fittedChip(device.node).name, part, port, device.hardware.clock);
  },

  state: savedStores(lastingStores),
};
