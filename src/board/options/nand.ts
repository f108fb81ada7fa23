import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { ECC_MODES } from '../../../drivers/nand/ecc/page.ts';
import { pageCount, rawPageSize } from '../../../drivers/nand/geometry.ts';
import { NAND_CONTROLLER_COMPATIBLE, NAND_PROPERTY } from '../../../drivers/nand/index.ts';
import { requireNandPart } from '../../../drivers/nand/parts.ts';
import { DtNode } from '../../../dts/node.ts';
import { BoardError, onHost } from '../../../lib/errors.ts';
import { formatSize, hex } from '../../../lib/numbers.ts';
import type { Image, Setup } from '../setup.ts';
import { repeatedFlag } from './flag.ts';
import { BOOLEAN, exactly, IMAGE, listOf, oneOf, optional, TEXT, WHOLE } from './kinds.ts';
import { defineOption, type OptionGroup, type OptionValues } from './option.ts';

export interface NandOption {
  /** A part's name, in any letter case: `MT29F2G08`, `k9f1208u0c`. */
  readonly chip: string;
  /** Its contents. Without an image it starts erased, in memory. */
  readonly image?: Image | undefined;
  /** Each page of the image is followed by its spare area. An image larger than the chip's data is taken so anyway. */
  readonly oob?: boolean | undefined;
  /** As `nand-ecc-mode` in a tree: `hw` unless given. */
  readonly ecc?: 'none' | 'soft' | 'soft_bch' | 'hw' | undefined;
  /** The numbers of the blocks that left the factory bad. */
  readonly badBlocks?: readonly number[] | undefined;
  /** How many erases a block survives. Any number unless given. */
  readonly endurance?: number | undefined;
}

const MAX_CELL = 0xffffffff;
const SETTINGS = `oob, ecc=${ECC_MODES.join('|')}, bad=N+N... and endurance=N`;

const CHIP = exactly<NandOption>({
  chip: TEXT,
  image: optional(IMAGE),
  oob: optional(BOOLEAN),
  ecc: optional(oneOf(ECC_MODES)),
  badBlocks: optional(listOf(WHOLE)),
  endurance: optional(WHOLE),
});

const OPTIONS = {
  /** Raw NAND chips, in place of the tree's `nand0`, `nand1` and so on. They keep its partitions. */
  nand: defineOption({
    kind: listOf(CHIP),
    flags: {
      nand: repeatedFlag(`A NAND chip and its image, as chip[,setting...][:file]; repeatable. Settings: ${SETTINGS}`),
    },
    fromFlags: ({ nand }) => nand?.map(parseNand),
  }),
};

export type NandOptions = OptionValues<typeof OPTIONS>;

export const NAND_CHIPS: OptionGroup<NandOptions> = { heading: 'Flash', options: OPTIONS, apply: applyNand };

function parseNand(text: string): NandOption {
  const [, chip, settings = '', image] = /^(\w[\w-]*)((?:,[^,:]*)*)(?::(.+))?$/s.exec(text) ?? [];
  if (!chip) throw new BoardError(`--nand takes chip[,setting...][:file], such as MT29F2G08:nand.bin, not '${text}'`);
  return Object.assign({ chip, image }, ...settings.split(',').slice(1).map(parseSetting));
}

function parseSetting(setting: string): Partial<NandOption> {
  const [, name, value = ''] = /^(\w+)=(.+)$/.exec(setting) ?? [];
  const ecc = ECC_MODES.find((mode) => mode === value);
  if (setting === 'oob') return { oob: true };
  if (name === 'ecc' && ecc) return { ecc };
  if (name === 'bad' && /^\d{1,9}(\+\d{1,9})*$/.test(value)) return { badBlocks: value.split('+').map(Number) };
  if (name === 'endurance' && /^\d{1,9}$/.test(value)) return { endurance: Number(value) };
  throw new BoardError(`--nand has the settings ${SETTINGS}, not '${setting}'`);
}

function applyNand({ nand = [] }: NandOptions, setup: Setup): void {
  for (const [number, option] of nand.entries()) addNand(setup, number, option);
}

function addNand(setup: Setup, number: number, { chip, image, oob, ecc, badBlocks, endurance }: NandOption): void {
  const part = requireNandPart(chip);
  const asCell = (value: number): number => Math.min(value, MAX_CELL);
  const node = nandNode(setup.tree, number).setStrings('compatible', `${part.vendor},${part.name}`);
  if (ecc) node.setStrings('nand-ecc-mode', ecc);
  if (badBlocks) node.setCells(NAND_PROPERTY.badBlocks, ...badBlocks.map(asCell));
  if (endurance !== undefined) node.setCells(NAND_PROPERTY.endurance, asCell(endurance));
  if (image === undefined) return;
  const name = setup.attach(image, `nand${number}.bin`);
  const length = typeof image === 'string' ? fileLength(setup, image) : image.length;
  if (length > pageCount(part) * rawPageSize(part)) {
    throw new BoardError(`${name} (${formatSize(length)}) is larger than a ${part.name} with its spare areas`, 'EFBIG');
  }
  if (length > part.size && length % rawPageSize(part)) {
    throw new BoardError(
      `${name} is larger than a ${part.name}, and is not made of its pages with their spare areas`,
      'EFBIG',
    );
  }
  node.setStrings(NAND_PROPERTY.image, name);
  if (oob || length > part.size) node.setBytes(NAND_PROPERTY.imageHasOob, new Uint8Array());
}

function fileLength({ folder }: Setup, file: string): number {
  return onHost(`cannot open ${file}`, () => statSync(resolve(folder, file), { throwIfNoEntry: false }))?.size ?? 0;
}

/** A node with no properties but its chip select, and with the partitions that the tree has for that chip. */
function nandNode(tree: DtNode, number: number): DtNode {
  const controllers = tree
    .descendants()
    .filter((node) => node.enabled && node.isCompatible(NAND_CONTROLLER_COMPATIBLE));
  const chips = controllers.flatMap(({ children }) => children.filter((child) => child.enabled));
  const node = chips[number] ?? addChipNode(tree, controllers, number);
  for (const name of node.properties.keys()) {
    const placesTheNode = name === 'reg' || name === 'phandle' || name.startsWith('#');
    if (!placesTheNode) node.properties.delete(name);
  }
  return node;
}

function addChipNode(tree: DtNode, controllers: readonly DtNode[], number: number): DtNode {
  // On a real board's tree the partitions are under a controller that has no driver here.
  const isForeignChip = (node: DtNode): boolean =>
    node.enabled && /nand/.test(node.name) && !controllers.includes(node.parent ?? node);
  const foreignChips = tree.descendants().filter(isForeignChip);
  const partitions = foreignChips.flatMap((chip) => chip.child('partitions') ?? [])[number];

  const controller = controllers.at(-1) ?? tree.append(new DtNode('sandbox-nand-controller'));
  controller.setStrings('compatible', NAND_CONTROLLER_COMPATIBLE);
  controller.setCells('#address-cells', 1).setCells('#size-cells', 0);
  const chipSelect = controller.children.length;
  const node = controller.append(new DtNode(`nand@${hex(chipSelect)}`)).setCells('reg', chipSelect);
  if (partitions) node.append(partitions.clone());
  return node;
}
