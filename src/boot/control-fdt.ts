import { writeBlob } from '../../dts/blob.ts';
import type { DtNode, Range } from '../../dts/node.ts';
import { memoize } from '../../lib/memoize.ts';
import { alignDown, GiB, KiB, MiB } from '../../lib/numbers.ts';
import { defineSlot } from '../../lib/slots.ts';
import type { Firmware } from '../shell/command.ts';

const CONTROL = defineSlot<number | undefined>(() => undefined);

/** Left free above the copy, where a board would have the firmware itself. */
const HEADROOM = MiB;

/** A bound tree no longer changes, and a sweep starts thousands of boards on one. */
const blobOf = memoize((root: DtNode) => writeBlob({ root, reservations: [], bootCpu: 0 }));

/**
 * Puts a copy of the board's own tree near the top of RAM and sets `fdtcontroladdr`, for scripts that read it or
 * hand it to the kernel. Drivers never look at the copy. A board with too little RAM gets none.
 */
export function placeControlFdt(firmware: Firmware): void {
  const blob = blobOf(firmware.tree);
  const [bank] = firmware.ram.banks;
  const address = alignDown(reachableEnd(bank) - HEADROOM - blob.length, 4 * KiB);
  if (address <= bank.address) return;
  firmware.ram.write(address, blob);
  setControlFdt(firmware, address);
  firmware.env.setHex('fdtcontroladdr', address);
}

/** The top of RAM, where a board has the firmware and its tree. Nothing is relocated into it. */
export function firmwareArea({ ram }: Firmware): Range {
  const [bank] = ram.banks;
  const size = Math.min(2 * HEADROOM, alignDown(bank.size / 2, 4 * KiB));
  return { address: reachableEnd(bank) - size, size };
}

/** Firmware stays within 32-bit addresses where it can. */
function reachableEnd({ address, size }: Range): number {
  return address < 4 * GiB ? Math.min(address + size, 4 * GiB) : address + size;
}

export function controlFdt({ slots }: Firmware): number | undefined {
  return slots.get(CONTROL);
}

export function setControlFdt({ slots }: Firmware, address: number): void {
  slots.set(CONTROL, address);
}
