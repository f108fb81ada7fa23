import { resolve } from 'node:path';
import { MMC_AREAS } from '../../../drivers/block/mmc.ts';
import type { DtNode } from '../../../dts/node.ts';
import { BoardError } from '../../../lib/errors.ts';
import { ImageFile } from '../../../state/image-file.ts';
import { BLOCK_INTERFACES, type BlockInterfaceName, findInterface } from '../../storage/block/interfaces.ts';
import type { Image, Setup } from '../setup.ts';
import { type Flag, repeatedFlag } from './flag.ts';
import { byDeviceNumber, either, exactly, IMAGE, isImage, isObject, optional } from './kinds.ts';
import { defineOption, type Option, type OptionGroup, type OptionValues } from './option.ts';

/** An eMMC. An area without an image is held in memory, unless the tree gives it one. */
export interface EmmcImages {
  readonly user?: Image | undefined;
  readonly boot0?: Image | undefined;
  readonly boot1?: Image | undefined;
}

/** A DOS partition is named with a letter for its device. */
const MAX_DEVICE_NUMBER = 25;

/** MMC has an option of its own, since an eMMC has several images. */
type PlainName = Exclude<BlockInterfaceName, 'mmc'>;

const PLAIN_NAMES = BLOCK_INTERFACES.flatMap(({ name }) => (name === 'mmc' ? [] : [name])).sort();

const EMMC = exactly<EmmcImages>({ user: optional(IMAGE), boot0: optional(IMAGE), boot1: optional(IMAGE) });
const CARD = either((value) => isObject(value) && !isImage(value), EMMC, IMAGE);

const OPTIONS = {
  /** The image of an SD card, or those of an eMMC. Disks are keyed by device number, so an array does as well. */
  mmc: defineOption({
    kind: byDeviceNumber(CARD),
    flags: {
      mmc: diskFlag('mmc'),
      emmc: repeatedFlag('N:FILE, N.1:FILE, N.2:FILE: mmc N is an eMMC with this user area or boot partition'),
    },
    fromFlags: ({ mmc = [], emmc = [] }) => parseCards(mmc, emmc),
  }),
  ...plainDiskOptions(),
};

export type DisksOptions = OptionValues<typeof OPTIONS>;

export const DISKS: OptionGroup<DisksOptions> = { heading: 'Disks', options: OPTIONS, apply: applyDisks };

/** An option and a flag for each of the other block interfaces, under its name. */
function plainDiskOptions(): Record<PlainName, Option<Readonly<Record<number, Image>>>> {
  const optionFor = (name: PlainName) =>
    defineOption({
      kind: byDeviceNumber(IMAGE),
      flags: { [name]: diskFlag(name) },
      fromFlags: (values) => parseDisks(name, values[name] ?? []),
    });
  const entries = PLAIN_NAMES.map((name) => [name, optionFor(name)]);
  return Object.fromEntries(entries);
}

function diskFlag(name: BlockInterfaceName): Flag<string[]> {
  return repeatedFlag(`N:FILE: ${findInterface(name)?.help}`);
}

function parseDisks(flag: string, texts: readonly string[]): Record<number, string> {
  const disks: Record<number, string> = {};
  for (const text of texts) {
    const [, number, file] = /^(\d+):(.+)$/s.exec(text) ?? [];
    if (!file) throw new BoardError(`--${flag} takes N:FILE, not '${text}'`);
    disks[Number(number)] = file;
  }
  return disks;
}

/** The image that `--mmc` gives becomes the user area, if `--emmc` gives the same device a boot partition. */
function parseCards(mmc: readonly string[], emmc: readonly string[]): Record<number, Image | EmmcImages> {
  const sdCards = parseDisks('mmc', mmc);
  const emmcs: Record<number, EmmcImages> = {};
  for (const text of emmc) {
    const [, digits, areaDigit = '0', file] = /^(\d+)(?:\.(\d))?:(.+)$/s.exec(text) ?? [];
    const area = MMC_AREAS[Number(areaDigit)];
    if (!file || !area) {
      throw new BoardError(`--emmc takes N:FILE, or N.1:FILE and N.2:FILE for the boot partitions, not '${text}'`);
    }
    const number = Number(digits);
    const card = sdCards[number];
    if (card && area.label === 'user') throw new BoardError(`--mmc and --emmc both give mmc ${number} an image`);
    emmcs[number] = { user: card, ...emmcs[number], [area.label]: file };
  }
  return { ...sdCards, ...emmcs };
}

function applyDisks(options: DisksOptions, setup: Setup): void {
  for (const iface of ['mmc', ...PLAIN_NAMES] as const) {
    for (const [key, images] of Object.entries<Image | EmmcImages>(options[iface] ?? {})) {
      if (!/^\d+$/.test(key) || Number(key) > MAX_DEVICE_NUMBER) {
        throw new BoardError(`${iface} device numbers go from 0 to ${MAX_DEVICE_NUMBER}, not ${key}`);
      }
      const node = setup.controller(iface, Number(key), `sandbox,${iface}`);
      if (typeof images === 'string' || images instanceof Uint8Array) {
        node.setStrings('filename', attachDisk(setup, images, `${iface}${key}`));
      } else {
        applyEmmc(setup, node, images, `${iface}${key}`);
      }
    }
  }
}

function applyEmmc(setup: Setup, node: DtNode, images: EmmcImages, name: string): void {
  node.setCells('no-sd');
  for (const { label, property } of MMC_AREAS) {
    const image = images[label];
    if (image === undefined) continue;
    node.setStrings(property, attachDisk(setup, image, label === 'user' ? name : name + label));
  }
}

/** An image that was asked for by name must be there, where a tree's may be missing. */
function attachDisk(setup: Setup, image: Image, label: string): string {
  const isPath = typeof image === 'string';
  const length = isPath ? lengthOfFile(setup, image) : image.length;
  if (length === 0) throw new BoardError(`${isPath ? image : label} is empty, so it cannot be a disk`);
  return setup.attach(image, label);
}

function lengthOfFile({ folder }: Setup, path: string): number {
  const file = new ImageFile(resolve(folder, path), path, 0, 'read');
  file.close();
  return file.length;
}
