import type { Range } from '../../../dts/node.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { WARNING, type Warning } from '../../../lib/events.ts';
import { hex } from '../../../lib/numbers.ts';
import { RunEnded } from '../../shell/ending.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { controlFdt } from '../control-fdt.ts';
import { type Origin, originOf, overlap } from '../origins.ts';
import { requiresSignatures, unsignedWarning } from '../verification.ts';

/** A kernel, initrd or tree where it lies now. It keeps its origin when it is moved. */
export interface Piece extends Range {
  readonly origin: Origin;
}

export const PIECE_NAMES = ['kernel', 'initrd', 'fdt'] as const;

export type PieceName = (typeof PIECE_NAMES)[number];

/** What an image's header says about its kernel. */
export interface KernelHeader {
  readonly format: 'legacy' | 'fit' | 'raw';
  readonly os: string;
  readonly arch: string;
  readonly type: string;
  readonly compression: string;
  /** The image file that the kernel is part of. */
  readonly container: Range;
  readonly load: number;
}

/** What one boot has gathered so far. Plain data, since it waits in a slot between the subcommands of `bootm`. */
export interface BootImages {
  readonly header: KernelHeader;
  kernel: Piece;
  entry: number;
  /** Of a FIT, with any `#extra` configurations. */
  readonly configuration?: ByteString | undefined;
  initrd?: Piece | undefined;
  fdt?: Piece | undefined;
  /** Memory that nothing may be moved onto. */
  readonly reserved: Range[];
  /** What a board would let pass in silence, for the handoff's summary. */
  readonly warnings: ByteString[];
}

export function newBoot(header: KernelHeader, kernel: Piece, entry: number, configuration?: ByteString): BootImages {
  return { header, kernel, entry, configuration, reserved: [], warnings: [] };
}

/** The boot of a kernel that has no image around it, and is already where it runs. */
export function rawBoot(os: string, arch: string, kernel: Piece): BootImages {
  const { address, size } = kernel;
  const header: KernelHeader = {
    format: 'raw',
    os,
    arch,
    type: 'kernel',
    compression: 'none',
    container: { address, size },
    load: address,
  };
  return newBoot(header, kernel, address);
}

/** `image` is its name or number inside the file that it came in. */
export function pieceAt(firmware: Firmware, { address, size }: Range, image?: ByteString): Piece {
  const own = address === controlFdt(firmware);
  const origin = own ? { source: "the board's own devicetree" } : originOf(firmware, { address, size });
  return { address, size, origin: image === undefined ? origin : { ...origin, image } };
}

export function warn({ events }: Firmware, images: BootImages, warning: Warning): void {
  images.warnings.push(warning.message);
  events.emit(WARNING, warning);
}

export function warnOfUnsigned(firmware: Firmware, images: BootImages, what: string): void {
  if (requiresSignatures(firmware)) warn(firmware, images, unsignedWarning(what));
}

/** Notes which pieces were hit when the firmware put `what` at `target`. `moved` is the piece that it is, if any. */
export function noteWrite(images: BootImages, target: Range, what: string, moved?: PieceName): void {
  for (const name of PIECE_NAMES) {
    const piece = images[name];
    if (name === moved || !piece || !overlap(piece, target)) continue;
    images[name] = { ...piece, origin: { ...piece.origin, overwrittenBy: `${what} at 0x${hex(target.address)}` } };
  }
}

/** For a failure after which the firmware no longer trusts what is in RAM. */
export function resetAfter({ console }: Firmware, message: ByteString): never {
  console.println(`${message}\nResetting the board...`);
  throw new RunEnded('reset');
}
