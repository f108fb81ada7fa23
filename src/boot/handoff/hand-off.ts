import { ROOT } from '../../../dts/flat/reader.ts';
import { type ByteString, decodeUtf8, encodeUtf8, toHex } from '../../../lib/bytes.ts';
import { sha256 } from '../../../lib/digest.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { type BootImages, PIECE_NAMES, type Piece, warn } from '../bootm/images.ts';
import { extendedPcrs } from '../measure.ts';
import { overlap } from '../origins.ts';
import { readFdt } from '../working-fdt.ts';
import { HandedOff, type Handoff, type HandoffPiece } from './handoff.ts';
import { summarize } from './summary.ts';

/** Where every boot ends. The kernel, the initrd, the tree and the command line are final here. */
export function handOff(firmware: Firmware, images: BootImages): never {
  const { header, entry, kernel, initrd, fdt, configuration, warnings } = images;
  warnOfDamage(firmware, images);
  const pcrs = extendedPcrs(firmware);
  const handoff: Handoff = {
    os: header.os,
    entry,
    kernel: describe(firmware, kernel),
    ...(initrd && { initrd: describe(firmware, initrd) }),
    ...(fdt && { fdt: describe(firmware, fdt) }),
    bootargs: decodeUtf8(commandLine(firmware, images)),
    ...(configuration !== undefined && { configuration: decodeUtf8(configuration) }),
    ...(pcrs && { pcrs }),
    ...(warnings.length > 0 && { warnings: warnings.map(decodeUtf8) }),
  };
  firmware.storage.sync();
  // The simulator speaks here, not the firmware, so a silent console does not hide it.
  firmware.console.port.write(encodeUtf8(summarize(handoff)));
  throw new HandedOff(handoff, fdt && firmware.ram.read(fdt.address, fdt.size));
}

function describe({ ram }: Firmware, { address, size, origin }: Piece): HandoffPiece {
  const { source, image, overwrittenBy } = origin;
  return {
    address,
    size,
    sha256: toHex(sha256(ram.chunks(address, size))),
    ...(source !== undefined && { source: decodeUtf8(source) }),
    ...(image !== undefined && { image: decodeUtf8(image) }),
    ...(overwrittenBy !== undefined && { overwrittenBy: decodeUtf8(overwrittenBy) }),
  };
}

/** Linux reads its command line from the tree, where the tree's own stays if `bootargs` is not set. */
function commandLine({ ram, env }: Firmware, { fdt, header }: BootImages): ByteString {
  if (!fdt || header.os === 'efi') return env.get('bootargs') ?? '';
  const blob = readFdt(ram, fdt.address);
  const text = attempt(() => blob.string(blob.child(ROOT, 'chosen') ?? ROOT, 'bootargs'));
  return text instanceof BoardError ? '' : (text ?? '');
}

function warnOfDamage(firmware: Firmware, images: BootImages): void {
  const { header, entry, kernel } = images;
  for (const name of PIECE_NAMES) {
    const intruder = images[name]?.origin.overwrittenBy;
    if (intruder === undefined) continue;
    const message = `the ${name} was overwritten by ${intruder}`;
    warn(firmware, images, { rule: 'image-overwritten', message, fix: 'move the load addresses further apart' });
  }
  if (header.os !== 'linux') return;
  if (!images.fdt && ['arm64', 'riscv'].includes(header.arch)) {
    const message = 'the kernel has no devicetree, without which a board of this architecture does not start it';
    warn(firmware, images, { rule: 'no-devicetree', message, fix: "give the tree's address as the third argument" });
  }
  if (!overlap({ address: entry, size: 1 }, kernel)) {
    const message = 'the entry point is outside the kernel';
    warn(firmware, images, { rule: 'bad-entry-point', message, fix: "check the image's load and entry addresses" });
  }
}
