import { resolve } from 'node:path';
import { MMC_AREAS } from '../../../drivers/block/mmc.ts';
import type { DtNode } from '../../../dts/node.ts';
import { BoardError } from '../../../lib/errors.ts';
import { ImageFile } from '../../../state/image-file.ts';
import type { Image, Setup } from '../setup.ts';

/** An eMMC. An area without an image is held in memory, unless the tree gives it one. */
export interface EmmcImages {
  readonly user?: Image | undefined;
  readonly boot0?: Image | undefined;
  readonly boot1?: Image | undefined;
}

/** Each is keyed by device number, so an array does as well. */
export interface DisksOptions {
  /** The image of an SD card, or those of an eMMC. */
  readonly mmc?: Readonly<Record<number, Image | EmmcImages>> | undefined;
  /** Images that are bound from the start, as by `host bind`. */
  readonly host?: Readonly<Record<number, Image>> | undefined;
  readonly sata?: Readonly<Record<number, Image>> | undefined;
}

/** A DOS partition is named with a letter for its device. */
const MAX_DEVICE_NUMBER = 25;

export function applyDisks(options: DisksOptions, setup: Setup): void {
  for (const iface of ['mmc', 'host', 'sata'] as const) {
    for (const [key, images] of Object.entries<Image | EmmcImages>(options[iface] ?? {})) {
      if (!/^\d+$/.test(key) || Number(key) > MAX_DEVICE_NUMBER) {
        throw new BoardError(`${iface} device numbers go from 0 to ${MAX_DEVICE_NUMBER}, not ${key}`);
      }
      const node = setup.controller(iface, Number(key), `sandbox,${iface}`);
      if (typeof images === 'string' || images instanceof Uint8Array) {
        node.setStrings('filename', attachDisk(setup, images, `${iface}${key}`));
      } else applyEmmc(setup, node, images, `${iface}${key}`);
    }
  }
}

function applyEmmc(setup: Setup, node: DtNode, images: EmmcImages, name: string): void {
  node.setCells('no-sd');
  for (const { label, property } of MMC_AREAS) {
    const image = images[label];
    if (image !== undefined)
      node.setStrings(property, attachDisk(setup, image, label === 'user' ? name : name + label));
  }
}

/** An image that was asked for by name must be there, where a tree's may be missing. */
function attachDisk(setup: Setup, image: Image, label: string): string {
  const file = typeof image === 'string' && new ImageFile(resolve(setup.folder, image), image, 0, 'read');
  if (file) file.close();
  if ((file || image).length === 0) throw new BoardError(`${file ? image : label} is empty, so it cannot be a disk`);
  return setup.attach(image, label);
}
