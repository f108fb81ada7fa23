import { writeBlob } from '../../dts/blob.ts';
import type { DtNode, Range } from '../../dts/node.ts';
import { memoize } from '../../lib/memoize.ts';
import { alignDown, GiB, KiB, MiB } from '../../lib/numbers.ts';
import { parseDecimal } from '../../lib/parse-number.ts';
import { defineSlot } from '../../lib/slots.ts';
import type { Firmware } from '../shell/firmware.ts';

const CONTROL = defineSlot<number | undefined>(() => undefined);
const FIRMWARE_AREA = defineSlot<Range | undefined>(() => undefined);

/** Left free above the copy, where a board would have the firmware itself. */
const HEADROOM = MiB;
const PAGE = 4 * KiB;

/** A bound tree no longer changes, and a sweep starts thousands of boards on one. */
const blobOf = memoize((root: DtNode) => writeBlob({ root, reservations: [], bootCpu: 0 }));

/**
 * Puts a copy of the board's own tree near the top of RAM and sets `fdtcontroladdr`, for scripts that read it or
 * hand it to the kernel. Drivers never look at the copy. A board with too little RAM gets none.
 */
export function placeControlFdt(firmware: Firmware): void {
  const { ram, env, tree, slots, profile } = firmware;
  const blob = blobOf(tree);
  const [bank] = ram.banks;
  const end = reachableEnd(bank);
  const address = alignDown(end - protectRam(firmware) - HEADROOM - blob.length, PAGE);
  if (address <= bank.address) return;
  ram.write(address, blob);
  setControlFdt(firmware, address);
  slots.set(FIRMWARE_AREA, Object.freeze({ address, size: end - address }));
  env.setHex('fdtcontroladdr', address);
  if (profile.soc.getsTreeFromEarlierStage) env.setHex('fdt_addr', address);
}

/** Returns how much of the top of RAM `pram` keeps from the firmware, and tells scripts the rest in `mem`. */
function protectRam({ ram, env }: Firmware): number {
  const text = env.get('pram');
  if (text === undefined) return 0;
  const size = Math.min(parseDecimal(text) * KiB, ram.size);
  env.set('mem', `${Math.floor((ram.size - size) / KiB)}k`);
  return size;
}

/** The top of RAM, with the control tree and what `pram` protects. Nothing is relocated into it. */
export function firmwareArea({ slots, ram }: Firmware): Range {
  return slots.get(FIRMWARE_AREA) ?? { address: reachableEnd(ram.banks[0]), size: 0 };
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
