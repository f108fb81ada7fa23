import { readBlob } from '../../../dts/blob.ts';
import type { Range } from '../../../dts/node.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { alignDown, hex, KiB } from '../../../lib/numbers.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { firmwareArea } from '../control-fdt.ts';
import { overlap } from '../origins.ts';
import { readFdt } from '../working-fdt.ts';
import { type BootImages, PIECE_NAMES } from './images.ts';

const PAGE = 4 * KiB;

export interface Placement {
  /** The end of the memory that may be used. By default, where the firmware begins. */
  readonly below?: number | undefined;
  readonly alignment?: number;
  /** The piece that is being moved. It and the kernel's image file may then be overwritten. */
  readonly moving?: 'initrd' | 'fdt';
}

/** The highest free place for `size` bytes, which is then reserved. */
export function allocate(firmware: Firmware, images: BootImages, size: number, placement: Placement = {}): number {
  const firmwareItself = firmwareArea(firmware);
  const { below = firmwareItself.address, alignment = PAGE, moving } = placement;
  const pieces = PIECE_NAMES.filter((name) => name !== moving).flatMap((name) => images[name] ?? []);
  const taken = [firmwareItself, ...images.reserved, ...pieces];
  if (!moving) taken.push(images.header.container);
  taken.sort((a, b) => b.address - a.address);
  for (const bank of firmware.ram.banks.toReversed()) {
    const top = alignDown(Math.min(below, bank.address + bank.size) - size, alignment);
    const address = slideDown({ address: top, size }, taken, alignment);
    if (address === undefined || address < bank.address || address + size > below) continue;
    images.reserved.push({ address, size });
    return address;
  }
  throw new BoardError(`ERROR: Failed to allocate 0x${hex(size)} bytes below 0x${hex(below)}.`, 'ENOMEM');
}

/** The highest address from `start` down that is clear of `taken`, which is sorted from the top. */
function slideDown(start: Range, taken: readonly Range[], alignment: number): number | undefined {
  const { size } = start;
  let { address } = start;
  for (const other of taken) {
    if (!overlap({ address, size }, other)) continue;
    if (other.address < size) return undefined;
    address = alignDown(other.address - size, alignment);
  }
  return address;
}

/** The end of the memory that the kernel can reach early on, if variables limit it. */
export function bootMemoryEnd({ env, ram }: Firmware): number | undefined {
  const size = env.getHex('bootm_mapsize') ?? env.getHex('bootm_size');
  return size === undefined ? undefined : (env.getHex('bootm_low') ?? ram.base) + size;
}

/** What the kernel's tree keeps for other uses, in its header and in `/reserved-memory`. */
export function reservedByTree({ ram }: Firmware, address: number): Range[] {
  const tree = attempt(() => readBlob(readFdt(ram, address).bytes));
  if (tree instanceof BoardError) return [];
  const nodes = tree.root.child('reserved-memory')?.children.filter((node) => node.enabled) ?? [];
  return [
    ...tree.reservations.map(({ address, size }) => ({ address: Number(address), size: Number(size) })),
    ...nodes.flatMap((node) => node.reg()),
  ];
}
