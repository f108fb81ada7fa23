import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { ECC_MODES } from '../../../drivers/nand/ecc/page.ts';
import { pageCount, rawPageSize } from '../../../drivers/nand/geometry.ts';
import { NAND_CONTROLLER_COMPATIBLE, NAND_PROPERTY } from '../../../drivers/nand/index.ts';
import { requireNandPart } from '../../../drivers/nand/parts.ts';
import { CFI_COMPATIBLE, cfiProblem } from '../../../drivers/parallel-nor/index.ts';
import { ramBanks } from '../../../drivers/ram-banks.ts';
import { DtNode } from '../../../dts/node.ts';
import { BoardError, onHost } from '../../../lib/errors.ts';
import { formatSize, hex } from '../../../lib/numbers.ts';
import { requireWhole } from '../../api/access/checks.ts';
import type { Image, Setup } from '../setup.ts';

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

export interface ParallelNorOption {
  readonly address: number;
  /** A power of two. */
  readonly size: number;
  /** A raw dump of its contents. Without one it starts erased, in memory. */
  readonly image?: Image | undefined;
}

export interface RawFlashOptions {
  /** Raw NAND chips, in place of the tree's `nand0`, `nand1` and so on. They keep its partitions. */
  readonly nand?: readonly NandOption[] | undefined;
  /** Memory-mapped CFI flash chips. */
  readonly parallelNor?: readonly ParallelNorOption[] | undefined;
}

export function applyRawFlash({ nand = [], parallelNor = [] }: RawFlashOptions, setup: Setup): void {
  for (const [number, option] of nand.entries()) addNand(setup, number, option);
  for (const option of parallelNor) addParallelNor(setup, option);
}

function addNand(setup: Setup, number: number, { chip, image, oob, ecc, badBlocks, endurance }: NandOption): void {
  const part = requireNandPart(chip);
  if (ecc !== undefined && !ECC_MODES.includes(ecc))
    throw new BoardError(`a NAND chip's ECC is one of ${ECC_MODES.join(', ')}, not '${ecc}'`);
  const cells = (name: string, values: readonly number[]): number[] =>
    values.map((value) => {
      requireWhole({ [name]: value });
      return Math.min(value, 0xffffffff);
    });
  const node = nandNode(setup.tree, number).setStrings('compatible', `${part.vendor},${part.name}`);
  if (ecc) node.setStrings('nand-ecc-mode', ecc);
  if (badBlocks) node.setCells(NAND_PROPERTY.badBlocks, ...cells('a bad block', badBlocks));
  if (endurance !== undefined) node.setCells(NAND_PROPERTY.endurance, ...cells('endurance', [endurance]));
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
  const nodes = tree.descendants().filter((node) => node.enabled);
  const controllers = nodes.filter((node) => node.isCompatible(NAND_CONTROLLER_COMPATIBLE));
  let node = controllers.flatMap(({ children }) => children.filter((child) => child.enabled))[number];
  if (!node) {
    const controller = controllers.at(-1) ?? tree.append(new DtNode('sandbox-nand-controller'));
    controller
      .setStrings('compatible', NAND_CONTROLLER_COMPATIBLE)
      .setCells('#address-cells', 1)
      .setCells('#size-cells', 0);
    node = controller
      .append(new DtNode(`nand@${hex(controller.children.length)}`))
      .setCells('reg', controller.children.length - 1);
    // On a real board's tree the partitions are under a controller that has no driver here.
    const isForeign = (other: DtNode): boolean =>
      /nand/.test(other.name) && !controllers.includes(other.parent ?? other);
    const original = nodes
      .filter((other) => isForeign(other) && other.child('partitions'))
      [number]?.child('partitions');
    if (original) node.append(original.clone());
  }
  for (const name of node.properties.keys())
    if (name !== 'reg' && !name.startsWith('#') && name !== 'phandle') node.properties.delete(name);
  return node;
}

function addParallelNor(setup: Setup, { address, size, image }: ParallelNorOption): void {
  const { tree } = setup;
  requireWhole({ address, size });
  const chips = tree.descendants().filter((node) => node.isCompatible(CFI_COMPATIBLE));
  const node = chips.find((chip) => chip.reg()[0]?.address === address) ?? tree.ensureChild(`flash@${hex(address)}`);
  const cells = (value: number, count: number): number[] => [Math.floor(value / 2 ** 32), value].slice(-count);
  node.setCells(
    'reg',
    ...cells(address, node.parent?.u32('#address-cells') ?? 2),
    ...cells(size, node.parent?.u32('#size-cells') ?? 1),
  );
  node.setStrings('compatible', CFI_COMPATIBLE).setStrings('status', 'okay');
  const others = chips.filter((chip) => chip !== node && chip.enabled).flatMap((chip) => chip.reg());
  const misplaced = node.reg()[0]?.address === address ? undefined : "the tree's addresses do not reach that far";
  const problem = misplaced ?? cfiProblem(node, [...ramBanks(tree), ...others]);
  if (problem) throw new BoardError(`there can be no flash at 0x${hex(address)}: ${problem}`);
  if (image === undefined) node.properties.delete('sandbox,filename');
  else node.setStrings('sandbox,filename', setup.attach(image, `nor-${hex(address)}.bin`));
}
