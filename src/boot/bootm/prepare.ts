// What happens between the loading of the kernel and its start.

import { type ByteString, toBytes } from '../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { WARNING } from '../../../lib/events.ts';
import { hex, KiB } from '../../../lib/numbers.ts';
import { scanNumber } from '../../../lib/parse-number.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { concluding } from '../failures.ts';
import { fixUpChosen, fixUpEthernet, fixUpInitrd, fixUpMemory, fixUpSerialNumber, setChosen } from '../fdt-fixups.ts';
import { substituteVariables } from '../substitute.ts';
import { editFdt, moveFdt, readFdt, resizeFdt, setWorkingFdt } from '../working-fdt.ts';
import { type BootImages, noteWrite } from './images.ts';
import { allocate, bootMemoryEnd, reservedByTree } from './memory.ts';

/** The room that a relocated tree gets for the fix-ups. */
export const FDT_PADDING = 12 * KiB;
const THIRTY_TWO_BIT = ['arm', 'mips', 'powerpc', 'x86'];

function addressBits({ header }: BootImages): number {
  return THIRTY_TWO_BIT.includes(header.arch) ? 32 : 64;
}

/**
 * The address below which `initrd_high` or `fdt_high` wants an image; undefined for no limit.
 * All ones means that it is not moved. That is 0xffffffff for a 32-bit kernel only.
 */
function ceiling(firmware: Firmware, images: BootImages, variable: string): number | undefined | 'in place' {
  const text = firmware.env.get(variable);
  if (text === undefined) return bootMemoryEnd(firmware);
  const bits = addressBits(images);
  const value = BigInt.asUintN(bits, scanNumber(text, 16).value);
  if (value === BigInt.asUintN(bits, -1n)) return 'in place';
  return value === 0n ? undefined : Number(value);
}

/** Moves the initrd as high as it may go, and sets `initrd_start` and `initrd_end`. */
export function relocateInitrd(firmware: Firmware, images: BootImages): void {
  const { console, ram, env } = firmware;
  const { initrd, fdt } = images;
  const below = ceiling(firmware, images, 'initrd_high');
  if (initrd && below !== 'in place') {
    if (fdt) images.reserved.push(...reservedByTree(firmware, fdt.address));
    const { size } = initrd;
    const address = concluding('ramdisk - allocation error', () =>
      allocate(firmware, images, size, { below, moving: 'initrd' }),
    );
    console.println(`   Loading Ramdisk to ${hex(address, 8)}, end ${hex(address + size, 8)} ... OK`);
    ram.copy(address, initrd.address, size);
    images.initrd = { ...initrd, address };
  }
  const { address = 0, size = 0 } = images.initrd ?? {};
  env.setHex('initrd_start', address);
  env.setHex('initrd_end', address + size);
}

/** Gives the tree room to grow, as high as it may go, and makes it the working tree. */
export function relocateFdt(firmware: Firmware, images: BootImages): void {
  const { console, ram } = firmware;
  const { fdt } = images;
  if (!fdt) return;
  const blob = readFdt(ram, fdt.address);
  if (attempt(() => blob.check())) throw new BoardError('ERROR: image is not a fdt - must RESET the board to recover.');
  const size = blob.header.totalSize + FDT_PADDING;
  const digits = addressBits(images) / 4;
  const span = (start: number): string => `${hex(start, digits)}, end ${hex(start + size - 1, digits)}`;
  const below = ceiling(firmware, images, 'fdt_high');
  let { address } = fdt;
  if (below === 'in place') {
    console.println(`   Using Device Tree in place at ${span(address)}`);
  } else {
    images.reserved.push(...reservedByTree(firmware, address));
    address = concluding('device tree - allocation error', () =>
      allocate(firmware, images, size, { below, moving: 'fdt' }),
    );
    console.println(`   Loading Device Tree to ${span(address)} ... OK`);
  }
  concluding('ERROR: fdt move failed - must RESET the board to recover.', () =>
    moveFdt(ram, fdt.address, address, size),
  );
  images.fdt = { ...fdt, address, size };
  setWorkingFdt(firmware, address);
}

/** Applies `silent_linux` to `bootargs`, and replaces the variables in it. */
export function finishBootargs({ env, events }: Firmware): void {
  const given = env.get('bootargs');
  const silent = env.getBoolean('silent_linux') ?? env.get('silent') !== undefined;
  const text = silent ? silenced(given) : given;
  if (text === undefined) return;
  const bootargs = substituteVariables(text, env);
  if (bootargs !== given) env.set('bootargs', bootargs);
  if (bootargs === text) return;
  events.emit(WARNING, {
    rule: 'bootargs-substituted',
    message: 'variables in bootargs were replaced at boot, which only a build with CONFIG_BOOTARGS_SUBST does',
    fix: 'let the shell replace them when bootargs is set',
  });
}

function silenced(bootargs: ByteString | undefined): ByteString {
  const nowhere = 'console=ttynull';
  if (!bootargs) return nowhere;
  return bootargs.includes('console=') ? bootargs.replace(/console=[^ ]*/, nowhere) : `${bootargs} ${nowhere}`;
}

/** Writes what the firmware knows into the tree, which must have room for it, and cuts the tree to size. */
export function fixUpFdt(firmware: Firmware, images: BootImages): void {
  const { ram, env } = firmware;
  const { fdt, initrd, configuration } = images;
  if (!fdt) return;
  concluding('ERROR: fdt fixup failed - must RESET the board to recover.', () => {
    const blob = editFdt(ram, fdt.address);
    fixUpSerialNumber(blob, env.get('serial#'));
    fixUpChosen(blob, env.get('bootargs'), firmware.profile.version);
    if (configuration) setChosen(blob, 'u-boot,bootconf', toBytes(`${configuration}\0`));
    fixUpMemory(blob, ram.banks);
    fixUpEthernet(blob, (name) => env.get(name));
    if (initrd) fixUpInitrd(blob, initrd.address, initrd.address + initrd.size);
    images.fdt = { ...fdt, size: resizeFdt(ram, fdt.address) };
    noteWrite(images, images.fdt, 'the devicetree', 'fdt');
  });
}
