import { SPI_NOR_COMPATIBLE } from '../../../drivers/spi-nor/index.ts';
import { requirePart } from '../../../drivers/spi-nor/parts.ts';
import type { DtNode } from '../../../dts/node.ts';
import { BoardError } from '../../../lib/errors.ts';
import { hex } from '../../../lib/numbers.ts';
import type { Image, Setup } from '../setup.ts';
import { repeatedFlag } from './flag.ts';
import { exactly, IMAGE, listOf, optional, TEXT, WHOLE } from './kinds.ts';
import { defineOption, type OptionGroup, type OptionValues } from './option.ts';

export interface SpiFlashOption {
  /** 0 unless given. */
  readonly bus?: number | undefined;
  /** 0 unless given. */
  readonly chipSelect?: number | undefined;
  /** A part's name, in any letter case: `M25P16`, `w25q128`. */
  readonly chip: string;
  /** A raw dump of its contents. Without one it starts erased, in memory. */
  readonly image?: Image | undefined;
}

const CHIP = exactly<SpiFlashOption>({
  bus: optional(WHOLE),
  chipSelect: optional(WHOLE),
  chip: TEXT,
  image: optional(IMAGE),
});

const OPTIONS = {
  /** Serial NOR flash chips, each in place of what the tree has at its chip select. */
  spiFlash: defineOption({
    kind: listOf(CHIP),
    flags: { spi_sf: repeatedFlag('An SPI flash chip and its image, as bus:cs:chip:file; repeatable') },
    fromFlags: ({ spi_sf: chips }) => chips?.map(parseFlash),
  }),
};

export type SpiFlashOptions = OptionValues<typeof OPTIONS>;

export const SPI_FLASH_CHIPS: OptionGroup<SpiFlashOptions> = {
  heading: 'Flash',
  options: OPTIONS,
  apply: applySpiFlash,
};

function parseFlash(text: string): SpiFlashOption {
  const [, bus, chipSelect, chip, image] = /^(\d{1,3}):(\d{1,3}):([^:]+):(.+)$/s.exec(text) ?? [];
  if (!chip) throw new BoardError(`--spi_sf takes bus:cs:chip:file, such as 0:0:M25P16:spi.bin, not '${text}'`);
  return { bus: Number(bus), chipSelect: Number(chipSelect), chip, image };
}

function applySpiFlash({ spiFlash = [] }: SpiFlashOptions, setup: Setup): void {
  const taken = new Set<string>();
  for (const { bus = 0, chipSelect = 0, chip, image } of spiFlash) {
    const position = `${bus}:${chipSelect}`;
    if (taken.has(position)) throw new BoardError(`two flash chips are given for SPI ${position}`);
    taken.add(position);
    const { vendor } = requirePart(chip);
    const node = flashNode(setup, bus, chipSelect);
    node.setStrings('compatible', `${vendor},${chip}`, SPI_NOR_COMPATIBLE).setStrings('status', 'okay');
    if (image === undefined) node.properties.delete('sandbox,filename');
    else node.setStrings('sandbox,filename', setup.attach(image, `spi${bus}.${chipSelect}.bin`));
  }
}

function flashNode(setup: Setup, bus: number, chipSelect: number): DtNode {
  const atChipSelect = (controller: DtNode | undefined): DtNode | undefined =>
    controller?.children.find((child) => child.u32('reg') === chipSelect);
  // On a real board's tree this is under a controller that has no driver here; its partitions still hold.
  const original = atChipSelect(setup.tree.find(`spi${bus}`));
  const controller = setup.controller('spi', bus, 'sandbox,spi');
  controller.setCells('#address-cells', 1).setCells('#size-cells', 0);
  const node = atChipSelect(controller) ?? (original && controller.append(original.clone()));
  return node ?? controller.ensureChild(`flash@${hex(chipSelect)}`).setCells('reg', chipSelect);
}
