// Memory-mapped NOR flash: the chip, and the firmware's driver for it, which meet only on the memory bus.
// It follows the Common Flash Interface (JEDEC JESD68) with Intel's command set; protocol.ts has both.
// Start at chip.ts for the chip and at flash.ts for the driver. This file binds both to the devicetree.
// Banks, sectors and the firmware's own protection of them are in src/storage/mtd.
import type { DtNode, Range } from '../../dts/node.ts';
import { attempt, BoardError } from '../../lib/errors.ts';
import { GiB, isPowerOfTwoBetween, KiB, MiB } from '../../lib/numbers.ts';
import { defineSlot } from '../../lib/slots.ts';
import type { Store } from '../../state/store.ts';
import { ERASED } from '../flash/cells.ts';
import { NorArray } from '../flash/nor-array.ts';
import { Wear, wearStoreSize } from '../flash/wear.ts';
import type { MappedDevice, MemoryWindow } from '../memory-window.ts';
import type { Device, Devices, Driver } from '../model/driver.ts';
import { savedStores } from '../model/saved-store.ts';
import { CfiChip, powerOnLatches } from './chip.ts';
import { CfiFlash, type CfiIdentity, identify, PARALLEL_NOR } from './flash.ts';
import type { NorGeometry } from './protocol.ts';

export const CFI_COMPATIBLE = 'cfi-flash';

const DEFAULT_ERASE_SIZE = 128 * KiB;
const DEFAULT_WIDTH = 2;
const MAX_BLOCKS = 0x10000;

const LATCHES = defineSlot(powerOnLatches);
const IDENTIFIED = defineSlot((): CfiIdentity | undefined => undefined);

export const baseOf = ({ node }: Device): number => node.reg()[0]?.address ?? 0;

function geometryOf(node: DtNode): NorGeometry {
  const size = node.reg()[0]?.size ?? 0;
  const eraseSize = node.u32('erase-size') ?? Math.min(DEFAULT_ERASE_SIZE, size);
  return { size, eraseSize, width: node.u32('bank-width') ?? DEFAULT_WIDTH };
}

/** Fails with the reason if a node cannot be a chip here. `taken` are the addresses that something else has. */
export function checkCfiNode(node: DtNode, taken: readonly Range[]): void {
  const { size, eraseSize, width } = geometryOf(node);
  const address = node.reg()[0]?.address ?? 0;
  if (!isPowerOfTwoBetween(size, 64 * KiB, GiB)) {
    throw new BoardError('its size must be a power of two from 64 KiB to 1 GiB');
  }
  if (!isPowerOfTwoBetween(eraseSize, Math.max(KiB, size / MAX_BLOCKS), Math.min(size, 8 * MiB))) {
    throw new BoardError('erase-size must be a power of two from 1 KiB to 8 MiB that makes 1 to 65536 blocks');
  }
  if (!isPowerOfTwoBetween(width, 1, 4)) throw new BoardError('bank-width must be 1, 2 or 4');
  if (taken.some((other) => address < other.address + other.size && other.address < address + size)) {
    throw new BoardError('it overlaps RAM or another chip');
  }
}

function isUsable({ node, hardware }: Device): boolean {
  return !attempt(() => checkCfiNode(node, hardware.ram.banks));
}

/** The chips that can be modelled. A real board's tree may have others, which are left alone unless given an image. */
export function parallelNorChips(devices: Devices): Device<CfiFlash>[] {
  return devices.list(PARALLEL_NOR).filter(isUsable);
}

function requireUsable({ node, hardware }: Device): NorGeometry {
  const failure = attempt(() => checkCfiNode(node, hardware.ram.banks));
  if (failure) throw new BoardError(`the flash ${node.path} cannot be used: ${failure.message}`);
  return geometryOf(node);
}

/** The chip's cells, reached without the bus: for views of the board, not for its firmware. */
function cfiArrayOf(device: Device): NorArray {
  const { size, eraseSize } = requireUsable(device);
  const wear = new Wear(device.store('wear', wearStoreSize(size / eraseSize)));
  return new NorArray(device.image('sandbox,filename', size, ERASED), wear, eraseSize, device.hardware.events);
}

function busOf(device: Device): MappedDevice {
  return new CfiChip(geometryOf(device.node), cfiArrayOf(device), device.slots.get(LATCHES), device.hardware.clock);
}

export function flashWindows(devices: Devices): MemoryWindow[] {
  return parallelNorChips(devices).map((device) => ({
    address: baseOf(device),
    size: geometryOf(device.node).size,
    open: () => busOf(device),
  }));
}

function lastingStores(device: Device): [string, Store][] {
  if (!isUsable(device)) return [];
  const { contents, wear } = cfiArrayOf(device);
  return Object.entries({ wear: wear.store, contents });
}

const cfiDriver: Driver<CfiFlash> = {
  name: 'cfi_flash',
  class: PARALLEL_NOR,
  compatible: [CFI_COMPATIBLE],

  check(device) {
    if (device.node.has('sandbox,filename')) cfiArrayOf(device);
  },

  probe(device) {
    const bus = busOf(device);
    const identity = device.slots.get(IDENTIFIED) ?? Object.freeze(identify(bus, geometryOf(device.node).width));
    device.slots.set(IDENTIFIED, identity);
    return new CfiFlash(identity, bus);
  },

  state: savedStores(lastingStores),
};

export const parallelNorDrivers: readonly Driver[] = [cfiDriver];
