// Raw NAND flash: 8-bit SLC chips and the firmware's driver for them, which meet only at the pins (protocol.ts).
// The chips follow ONFI 1.0, or their datasheets where they have no parameter page; each is a row of parts.ts.
// Start at chip.ts for the chip and at flash.ts for the driver. This file binds both to the devicetree.
// Skipping bad blocks, partitions and UBI are built on top, in src/storage.
import type { DtNode } from '../../dts/node.ts';
import { attempt, BoardError } from '../../lib/errors.ts';
import { KiB } from '../../lib/numbers.ts';
import { defineSlot } from '../../lib/slots.ts';
import { readStore, type Store } from '../../state/store.ts';
import { ERASED, isErased } from '../flash/cells.ts';
import { Wear, wearStoreSize } from '../flash/wear.ts';
import { type Device, type Driver, defineClass } from '../model/driver.ts';
import { savedStores } from '../model/saved-store.ts';
import { NandArray } from './array.ts';
import { type Cells, DataCells, DumpCells, recordStoreSize } from './cells.ts';
import { NandChip, powerOnLatches, type ReadNoise } from './chip.ts';
import { eccOf } from './ecc/page.ts';
import { NAND, NandFlash } from './flash.ts';
import { blockCount, type Geometry, pageCount, rawPageSize, rowCycles } from './geometry.ts';
import { identify } from './identify.ts';
import { fittedPart, type NandPart } from './parts.ts';
import type { NandPort } from './protocol.ts';

export const NAND_CONTROLLER_COMPATIBLE = 'sandbox,nand';

/** What our own binding adds to a chip's node. */
export const NAND_PROPERTY = {
  image: 'sandbox,filename',
  imageHasOob: 'sandboard,image-has-oob',
  badBlocks: 'sandboard,bad-blocks',
  endurance: 'sandboard,endurance',
} as const;

/** Records are small and scattered, so their store takes memory in small pieces. */
const RECORD_GRAIN = 4 * KiB;
const DEFAULT_NOISE_STEP = 512;

const LATCHES = defineSlot(powerOnLatches);
const IDENTIFIED = defineSlot((): Geometry | undefined => undefined);
const BAD_BLOCK_TABLE = defineSlot(() => new Map<number, boolean>());

function cellsOf(device: Device, part: NandPart): Cells {
  const { node } = device;
  const image = (stride: number): Store => device.image(NAND_PROPERTY.image, pageCount(part) * stride, ERASED, stride);
  if (!node.has(NAND_PROPERTY.image) || node.has(NAND_PROPERTY.imageHasOob)) {
    return new DumpCells(part, image(rawPageSize(part)));
  }
  const records = device.store('spare', recordStoreSize(part), ERASED, RECORD_GRAIN);
  return new DataCells(part, eccOf(node, part, part.eccBits), image(part.pageSize), records);
}

/** The chip's cells, reached without its pins: for views of the board, not for its firmware. */
export function nandArrayOf(device: Device): NandArray {
  const { node, hardware } = device;
  const part = fittedPart(node);
  const badBlocks = new Set(node.cells(NAND_PROPERTY.badBlocks));
  const endurance = node.u32(NAND_PROPERTY.endurance) ?? Number.POSITIVE_INFINITY;
  const wear = new Wear(device.store('wear', wearStoreSize(blockCount(part))));
  return new NandArray(part, { cells: cellsOf(device, part), wear }, { badBlocks, endurance }, hardware.events);
}

/** The chip's pins. */
export function nandPortOf(device: Device): NandPort {
  const { node, slots, hardware } = device;
  const part = fittedPart(node);
  const die = { part, array: nandArrayOf(device), noise: noiseOf(node, part) };
  return new NandChip(die, slots.get(LATCHES), hardware);
}

function noiseOf(node: DtNode, { pageSize }: Geometry): ReadNoise {
  const flips = node.u32('sandbox,err-count') ?? 0;
  const stepSize = node.u32('sandbox,err-step-size') ?? DEFAULT_NOISE_STEP;
  if (pageSize % stepSize === 0 && flips <= stepSize) return { flips, stepSize };
  throw new BoardError('sandbox,err-step-size must divide the page size, and be no less than sandbox,err-count');
}

function checkChip(device: Device): void {
  const { geometry, cells, defects } = nandArrayOf(device);
  noiseOf(device.node, geometry);
  const { eraseSize } = geometry;
  for (const block of defects.badBlocks) {
    if (block >= blockCount(geometry)) throw new BoardError(`the chip has no block ${block} to be bad`);
    if (cells instanceof DataCells && !isErased(readStore(cells.contents, block * eraseSize, eraseSize))) {
      throw new BoardError(
        `${cells.contents.spec.name} has data in bad block ${block}; flash it with nand write, which skips bad blocks`,
      );
    }
  }
}

/** Whether a driver that believes in the sizes that it `found` can work with the chip that is there. */
function canDrive(found: Geometry, fitted: Geometry): boolean {
  const samePages = found.pageSize === fitted.pageSize && found.oobSize === fitted.oobSize;
  const sameAddresses = found.eraseSize === fitted.eraseSize && rowCycles(found) === rowCycles(fitted);
  return samePages && sameAddresses && found.size > 0 && found.size <= fitted.size;
}

function probeChip(device: Device): NandFlash {
  const { node, slots } = device;
  const part = fittedPart(node);
  const port = nandPortOf(device);
  const found = slots.get(IDENTIFIED) ?? Object.freeze(identify(port));
  if (!canDrive(found, part)) {
    throw new BoardError('the ID or the parameter page disagrees with the sizes in the node', 'ENODEV');
  }
  slots.set(IDENTIFIED, found);
  return new NandFlash(found, eccOf(node, part, part.eccBits), port, slots.get(BAD_BLOCK_TABLE));
}

/** Puts the node's path before the message of a failure. */
function namingTheNode<T>(work: (device: Device) => T): (device: Device) => T {
  return (device) => {
    const outcome = attempt(() => work(device));
    if (outcome instanceof BoardError) throw new BoardError(`${device.node.path}: ${outcome.message}`, outcome.code);
    return outcome;
  };
}

function lastingStores(device: Device): [string, Store][] {
  const { cells, wear } = nandArrayOf(device);
  // The two layouts have names of their own, so that one is never read as the other.
  const layout =
    cells instanceof DataCells ? { data: cells.contents, spare: cells.records } : { contents: cells.contents };
  return Object.entries({ wear: wear.store, ...layout });
}

const chipDriver: Driver<NandFlash> = {
  name: 'nand_chip',
  class: NAND,
  compatible: [],
  check: namingTheNode(checkChip),
  probe: namingTheNode(probeChip),
  state: savedStores(lastingStores),
};

export const nandDrivers: readonly Driver[] = [
  {
    name: 'sand-nand',
    class: defineClass('nand_controller'),
    compatible: [NAND_CONTROLLER_COMPATIBLE],
    children: chipDriver,
    probe: () => undefined,
  },
];
