// The course of `bootm`, `booti` and `bootz`: find the images, load the kernel, prepare what it is given, and start it.
import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { hex } from '../../../lib/numbers.ts';
import { defineSlot } from '../../../lib/slots.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { handOff } from '../handoff/hand-off.ts';
import { handOffToEfi } from '../handoff/to-efi.ts';
import { SYSTEMS } from '../image/names.ts';
import { parseReference } from '../image/reference.ts';
import { measureBoot } from '../measure.ts';
import { findKernel } from './find-kernel.ts';
import { findOthers } from './find-others.ts';
import type { BootImages } from './images.ts';
import { startLinuxImage, startZImage } from './linux-image.ts';
import { loadKernel } from './load-kernel.ts';
import { finishBootargs, fixUpFdt, relocateFdt, relocateInitrd } from './prepare.ts';

/** The systems that are given a devicetree. */
const WITH_TREE = ['linux', 'vxworks', 'efi', 'tee', 'elf'];
/** A reference with neither an address nor a name. */
const AT_LOAD_ADDRESS = ':';

/** The phases that follow `start`, in their order, by the names of bootm's subcommands. */
const PHASES = {
  loados: loadKernel,
  ramdisk: relocateInitrd,
  fdt: relocateFdt,
  cmdline: finishBootargs,
  bdt: () => undefined,
  prep: prepare,
  fake: () => undefined,
  go,
} satisfies Record<string, (firmware: Firmware, images: BootImages) => void>;

export type BootmPhase = keyof typeof PHASES;

/** A boot that `bootm start` began. */
interface StartedBoot {
  readonly images: BootImages;
  lastPhase?: BootmPhase;
}

const STARTED = defineSlot<StartedBoot | undefined>(() => undefined);

/** `args` are those of `bootm`: the image, and then the initrd and the tree if they are not in it. */
export function start(firmware: Firmware, [image = AT_LOAD_ADDRESS, ...others]: readonly ByteString[]): BootImages {
  const { env, slots } = firmware;
  slots.set(STARTED, undefined);
  const images = findKernel(firmware, parseReference(image, env.loadAddress));
  const { type, os } = images.header;
  if (type !== 'standalone' && WITH_TREE.includes(os)) findOthers(firmware, images, others);
  measureBoot(firmware, images);
  slots.set(STARTED, { images });
  return images;
}

/** Phases may be left out, but not repeated or reordered. */
export function isOutOfOrder({ slots }: Firmware, phase: BootmPhase): boolean {
  const last = slots.get(STARTED)?.lastPhase;
  const order = Object.keys(PHASES);
  return last !== undefined && order.indexOf(phase) <= order.indexOf(last);
}

/** One phase of a started boot. */
export function runPhase(firmware: Firmware, phase: BootmPhase): void {
  const started = firmware.slots.get(STARTED);
  if (!started) throw new BoardError('No image has been found: run "bootm start" first');
  started.lastPhase = phase;
  PHASES[phase](firmware, started.images);
}

/** Returns only for a standalone program that is not to be started. */
export function bootImage(firmware: Firmware, args: readonly ByteString[]): void {
  const images = start(firmware, args);
  firmware.slots.set(STARTED, undefined);
  loadKernel(firmware, images);
  finish(firmware, images);
}

export function bootRawKernel(firmware: Firmware, format: 'Image' | 'zImage', args: readonly ByteString[]): void {
  const [kernel = AT_LOAD_ADDRESS, ...others] = args;
  const { address } = parseReference(kernel, firmware.env.loadAddress);
  const images = format === 'Image' ? startLinuxImage(firmware, address) : startZImage(firmware, address);
  findOthers(firmware, images, others);
  measureBoot(firmware, images);
  finish(firmware, images);
}

function finish(firmware: Firmware, images: BootImages): void {
  if (images.initrd) relocateInitrd(firmware, images);
  prepare(firmware, images);
  go(firmware, images);
}

function prepare(firmware: Firmware, images: BootImages): void {
  if (images.header.os === 'linux') finishBootargs(firmware);
  relocateFdt(firmware, images);
  fixUpFdt(firmware, images);
}

function go(firmware: Firmware, images: BootImages): void {
  const { console, env } = firmware;
  const { os, type } = images.header;
  if (type === 'standalone' && !env.getBoolean('autostart')) {
    env.setHex('filesize', images.kernel.size);
  } else if (os === 'efi') {
    console.println(`## Transferring control to EFI (at address ${hex(images.entry, 8)}) ...`);
    handOffToEfi(firmware, images);
  } else if (SYSTEMS.code(os)) {
    console.println('\nStarting kernel ...\n');
    handOff(firmware, images);
  } else {
    throw new BoardError(`ERROR: booting os '${SYSTEMS.title(os)}' (${SYSTEMS.code(os) ?? os}) is not supported`);
  }
}
