import { isBlob } from '../../../dts/blob.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { alignUp, hex, KiB, upperHex } from '../../../lib/numbers.ts';
import { parseHex } from '../../../lib/parse-number.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { concluding } from '../failures.ts';
import { Fit } from '../fit/fit.ts';
import { LegacyImage } from '../image/legacy.ts';
import { ARCHITECTURES } from '../image/names.ts';
import { formatAt, type ImageReference, parseReference } from '../image/reference.ts';
import { overlap } from '../origins.ts';
import { requiresSignatures } from '../verification.ts';
import { applyOverlayAt, checkFdt, editFdt, moveFdt, pointWorkingFdt, setWorkingFdt } from '../working-fdt.ts';
import { checkedLegacyImage } from './find-kernel.ts';
import { type FitImage, placeFitImage, type Role, selectFitImage, unpackedContents } from './fit-image.ts';
import { type BootImages, noteWrite, type Piece, pieceAt, warn, warnOfUnsigned } from './images.ts';
import { allocate } from './memory.ts';

/** Finds the initrd, the tree and the loadables: by the boot command's arguments, or else in the kernel's image. */
export function findOthers(
  firmware: Firmware,
  images: BootImages,
  [initrdArgument, fdtArgument]: readonly (ByteString | undefined)[],
): void {
  const search = new Search(firmware, images);
  images.initrd = concluding('Ramdisk image is corrupt or invalid', () => search.initrd(initrdArgument));
  search.checkClear('RD', images.initrd);
  images.fdt = concluding('Could not find a valid device tree', () => search.fdt(fdtArgument));
  search.checkClear('FDT', images.fdt);
  setWorkingFdt(firmware, images.fdt?.address ?? 0);
  if (!images.fdt) pointWorkingFdt(firmware, undefined);
  concluding('Loadable(s) is corrupt or invalid', () => search.loadables());
}

const PAGE = 4 * KiB;
/** The files of a multi-file image that follow the kernel. */
const PART = { initrd: 1, fdt: 2 };

function unusableFdt(cause: string): BoardError {
  return new BoardError(`ERROR: ${cause} - must RESET the board to recover.`);
}

class Search {
  /** Where an argument such as `:name` points: at the image of the argument before it. */
  #defaultAddress: number;

  constructor(
    private readonly firmware: Firmware,
    private readonly images: BootImages,
  ) {
    this.#defaultAddress = images.header.container.address;
  }

  initrd(argument: ByteString | undefined): Piece | undefined {
    const { firmware } = this;
    if (argument === '-') return undefined;
    if (argument === undefined) return this.#ownInitrd();
    const reference = parseReference(argument, this.#defaultAddress);
    const { address } = reference;
    const format = formatAt(firmware.ram, address);
    if (format === 'fit') {
      this.#defaultAddress = address;
      return this.#fitInitrd(reference);
    }
    this.#noteUnsigned('initrd');
    if (format === 'legacy') return this.#legacyInitrd(address);
    if (reference.image === undefined) throw new BoardError('Wrong Ramdisk Image Format');
    const size = parseHex(reference.image);
    firmware.ram.check(address, size);
    return size ? pieceAt(firmware, { address, size }) : undefined;
  }

  fdt(argument: ByteString | undefined): Piece | undefined {
    if (argument !== undefined) return this.#chosenFdt(parseReference(argument, this.#defaultAddress));
    const part = this.#part(PART.fdt);
    if (part) return this.#multiFileFdt(part);
    return this.#isConfigured('fdt') ? this.#chosenFdt(this.#configuration) : undefined;
  }

  loadables(): void {
    for (const image of this.#configuredNames('loadables', this.#kernelFit())) {
      const loadable = selectFitImage(this.firmware, 'loadables', { ...this.#configuration, image }, { trusted: true });
      this.images.reserved.push(this.#place('loadables', loadable));
    }
  }

  /** Only a raw kernel is checked: one from an image has not been loaded yet. */
  checkClear(label: string, piece: Piece | undefined): void {
    const { format, container } = this.images.header;
    if (format !== 'raw' || !piece || !overlap(piece, container)) return;
    const range = `${hex(container.address)}..${hex(container.address + container.size)}`;
    throw new BoardError(`ERROR: ${label} image overlaps OS image (OS=${range})`);
  }

  get #configuration(): ImageReference {
    return { address: this.images.header.container.address, configuration: this.images.configuration ?? '' };
  }

  /** Undefined unless the kernel came from a FIT's configuration. */
  #kernelFit(): Fit | undefined {
    const { firmware, images } = this;
    if (images.configuration === undefined) return undefined;
    const fit = Fit.find(firmware.ram, images.header.container.address);
    if (!fit) throw new BoardError('ERROR: new format image overwritten');
    return fit;
  }

  #configuredNames(role: Role, fit: Fit | undefined): ByteString[] {
    const name = this.images.configuration?.split('#')[0];
    return fit?.configuration(name)?.strings(role) ?? [];
  }

  /** Whether the kernel's configuration has such an image. As on a board, a name that leads nowhere counts as none. */
  #isConfigured(role: Role): boolean {
    const fit = this.#kernelFit();
    const [name] = this.#configuredNames(role, fit);
    if (name === undefined) return false;
    if (fit?.image(name)) return true;
    const message = `the configuration names the ${role} '${name}', which the FIT does not have`;
    warn(this.firmware, this.images, { rule: 'missing-subimage', message, fix: 'correct the name in the .its file' });
    return false;
  }

  /** The initrd that came with the kernel. */
  #ownInitrd(): Piece | undefined {
    const part = this.#part(PART.initrd);
    if (part) {
      const at = hex(this.images.header.container.address, 8);
      this.firmware.console.println(`## Loading init Ramdisk from multi component Legacy Image at ${at} ...`);
      return part;
    }
    return this.#isConfigured('ramdisk') ? this.#fitInitrd(this.#configuration) : undefined;
  }

  #multiFileFdt(part: Piece): Piece {
    const { console, ram } = this.firmware;
    const at = upperHex(this.images.header.container.address, 8);
    console.println(`## Flattened Device Tree from multi component Image at ${at}`);
    console.println(`   Booting using the fdt at 0x${hex(part.address, 16)}`);
    if (!isBlob(ram.view(part.address, part.size))) throw unusableFdt('image is not a fdt');
    return part;
  }

  #chosenFdt(reference: ImageReference): Piece {
    const fdt = this.#fdtAt(reference);
    this.firmware.console.println(`   Booting using the fdt blob at 0x${hex(fdt.address)}`);
    return fdt;
  }

  #part(index: number): Piece | undefined {
    const { format, type, container } = this.images.header;
    if (format !== 'legacy' || type !== 'multi') return undefined;
    const part = new LegacyImage(this.firmware.ram, container.address).parts()[index];
    if (!part) return undefined;
    this.firmware.ram.check(part.address, part.size);
    return pieceAt(this.firmware, part, String(index));
  }

  #fitInitrd(reference: ImageReference): Piece {
    return this.#place('ramdisk', selectFitImage(this.firmware, 'ramdisk', reference));
  }

  #place(role: Role, image: FitImage): Piece {
    const { firmware, images } = this;
    const piece = placeFitImage(firmware, role, image, (size) => allocate(firmware, images, size));
    if (piece.address !== image.data.address) noteWrite(images, piece, `the image '${image.node.name}'`);
    return piece;
  }

  /** A board takes these beside a signed kernel without a word. */
  #noteUnsigned(what: string): void {
    if (this.images.header.format === 'fit') warnOfUnsigned(this.firmware, this.images, `the ${what}`);
  }

  #legacyInitrd(address: number): Piece {
    const { firmware } = this;
    firmware.console.println(`## Loading init Ramdisk from Legacy Image at ${hex(address, 8)} ...`);
    const { os, arch, type, data } = checkedLegacyImage(firmware, address);
    if (os !== 'linux' || type !== 'ramdisk') {
      throw new BoardError(`No Linux ${ARCHITECTURES.title(arch)} Ramdisk Image`);
    }
    firmware.ram.check(data.address, data.size);
    return pieceAt(firmware, data);
  }

  #fdtAt(reference: ImageReference): Piece {
    const { firmware } = this;
    const { address } = reference;
    const format = formatAt(firmware.ram, address);
    if (!format) throw new BoardError('ERROR: Did not find a cmdline Flattened Device Tree');
    if (format === 'fit' && Fit.find(firmware.ram, address)) return this.#fitFdt(reference);
    this.#noteUnsigned('devicetree');
    if (format === 'legacy') return this.#legacyFdt(address);
    firmware.console.println(`## Flattened Device Tree blob at ${hex(address, 8)}`);
    return pieceAt(firmware, { address, size: checkFdt(firmware.ram, address) });
  }

  #legacyFdt(address: number): Piece {
    const { firmware, images } = this;
    const { console, ram } = firmware;
    console.println(`## Flattened Device Tree from Legacy Image at ${hex(address, 8)}`);
    const { type, compression, data, load, whole } = checkedLegacyImage(firmware, address);
    if (type !== 'flat_dt') throw unusableFdt('uImage is not a fdt');
    if (compression !== 'none') throw unusableFdt('uImage is compressed');
    if (!isBlob(ram.view(data.address, data.size))) throw unusableFdt('uImage data is not a fdt');
    const piece = pieceAt(firmware, data);
    if (load === address || load === data.address) return piece;
    const target = { ...piece, address: load };
    if (overlap(target, whole)) throw unusableFdt('fdt overwritten');
    ram.copy(load, data.address, data.size);
    noteWrite(images, target, 'the devicetree');
    return target;
  }

  /** A configuration's first tree, with its other trees and those of any extra configurations applied as overlays. */
  #fitFdt(reference: ImageReference): Piece {
    const base = selectFitImage(this.firmware, 'fdt', reference);
    let fdt = this.#place('fdt', base);
    if (!base.configuration) return fdt;
    const { address } = reference;
    const overlays: ImageReference[] = base.configuration
      .strings('fdt')
      .slice(1)
      .map((image) => ({ address, image }));
    for (const configuration of reference.configuration?.split('#').slice(1) ?? []) {
      const others = base.fit.configuration(configuration)?.strings('fdt').slice(1) ?? [];
      overlays.push({ address, configuration }, ...others.map((image) => ({ address, image })));
    }
    for (const overlay of overlays) fdt = this.#withOverlay(fdt, overlay);
    return fdt;
  }

  #withOverlay(base: Piece, reference: ImageReference): Piece {
    const { firmware, images } = this;
    const { ram, console } = firmware;
    const image = attempt(() => selectFitImage(firmware, 'fdt', reference, { trusted: true }));
    if (image instanceof BoardError) {
      if (requiresSignatures(firmware)) throw image;
      console.println(`${image.message}\nload of ${reference.image ?? '<NULL>'} failed`);
      const message = `the overlay '${reference.image ?? reference.configuration}' was left out`;
      warn(firmware, images, { rule: 'overlay-skipped', message, fix: 'check its name and its hash' });
      return base;
    }
    // Both are copied, since applying an overlay changes both.
    const bytes = Buffer.from(unpackedContents(firmware, 'fdt', image));
    const room = alignUp(checkFdt(ram, base.address) + bytes.length, PAGE);
    const address = allocate(firmware, images, room + bytes.length);
    moveFdt(ram, base.address, address, room);
    ram.write(address + room, bytes);
    applyOverlayAt(ram, address, address + room);
    const merged = editFdt(ram, address).packed();
    ram.write(address, merged);
    return {
      address,
      size: merged.length,
      origin: { ...base.origin, image: `${base.origin.image}+${image.node.name}` },
    };
  }
}
