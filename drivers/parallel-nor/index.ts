import type { DtNode, Range } from '../../dts/node.ts';
import { BoardError } from '../../lib/errors.ts';
import { GiB, KiB, MiB } from '../../lib/numbers.ts';
import { defineSlot } from '../../lib/slots.ts';
import { NorArray } from '../flash/nor-array.ts';
import { Wear, wearStoreSize } from '../flash/wear.ts';
import type { MappedDevice, MemoryWindow } from '../memory-window.ts';
import type { Device, Devices, Driver } from '../model/driver.ts';
import { restoreStore, saveStore } from '../model/saved-store.ts';
import { CfiChip, powerOnLatches } from './chip.ts';
import { CfiFlash, type CfiIdentity, identify, PARALLEL_NOR } from './flash.ts';
import type { NorGeometry } from './protocol.ts';

export const CFI_COMPATIBLE = 'cfi-flash';

const DEFAULT_ERASE_SIZE = 128 * KiB;
const MAX_BLOCKS = 0x10000;

const LATCHES = defineSlot(powerOnLatches);
const IDENTIFIED = defineSlot((): CfiIdentity | undefined => undefined);

export const baseOf = ({ node }: Device): number => node.reg()[0]?.address ?? 0;

function geometryOf(node: DtNode): NorGeometry {
  const size = node.reg()[0]?.size ?? 0;
  const eraseSize = node.u32('erase-size') ?? Math.min(DEFAULT_ERASE_SIZE, size);
  return { size, eraseSize, width: node.u32('bank-width') ?? 2 };
}

/** Why a node cannot be a chip here, if it cannot. */
export function cfiProblem(node: DtNode, taken: readonly Range[]): string | undefined {
  const { size, eraseSize, width } = geometryOf(node);
  const address = node.reg()[0]?.address ?? 0;
  const powerOfTwo = (value: number, least: number, most: number): boolean =>
    Number.isInteger(Math.log2(value)) && value >= least && value <= most;
  if (!powerOfTwo(size, 64 * KiB, GiB)) return 'its size must be a power of two from 64 KiB to 1 GiB';
  if (!powerOfTwo(eraseSize, Math.max(KiB, size / MAX_BLOCKS), Math.min(size, 8 * MiB))) {
    return 'erase-size must be a power of two from 1 KiB to 8 MiB that makes 1 to 65536 blocks';
  }
  if (!powerOfTwo(width, 1, 4)) return 'bank-width must be 1, 2 or 4';
  const overlaps = taken.some((bank) => address < bank.address + bank.size && bank.address < address + size);
  return overlaps ? 'it overlaps RAM or another chip' : undefined;
}

/** The chips that can be modelled. A real board's tree may have others, which are left alone unless given an image. */
export function parallelNorChips(devices: Devices): Device<CfiFlash>[] {
  return devices.list(PARALLEL_NOR).filter(({ node, hardware }) => !cfiProblem(node, hardware.ram.banks));
}

function requireUsable({ node, hardware }: Device): NorGeometry {
  const problem = cfiProblem(node, hardware.ram.banks);
  if (problem) throw new BoardError(`the flash ${node.path} cannot be used: ${problem}`);
  return geometryOf(node);
}

/** The chip's cells, reached without the bus: for views of the board, not for its firmware. */
export function cfiArrayOf(device: Device): NorArray {
  const { size, eraseSize } = requireUsable(device);
  const wear = new Wear(device.store('wear', wearStoreSize(size / eraseSize)));
  return new NorArray(device.image('sandbox,filename', size, 0xff), wear, eraseSize, device.hardware.events);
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

function eachStore(move: typeof saveStore): (device: Device, saved: DtNode) => void {
  return (device, saved) => {
    if (cfiProblem(device.node, device.hardware.ram.banks)) return;
    const { contents, wear } = cfiArrayOf(device);
    move(saved, 'wear', wear.store);
    move(saved, 'contents', contents);
  };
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

  state: { read: eachStore(restoreStore), write: eachStore(saveStore) },
};

export const parallelNorDrivers: readonly Driver[] = [cfiDriver];
