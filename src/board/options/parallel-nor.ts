import { CFI_COMPATIBLE, checkCfiNode } from '../../../drivers/parallel-nor/index.ts';
import { ramBanks } from '../../../drivers/ram-banks.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { hex, KiB, MiB } from '../../../lib/numbers.ts';
import type { Image, Setup } from '../setup.ts';
import { repeatedFlag } from './flag.ts';
import { exactly, IMAGE, listOf, optional, WHOLE } from './kinds.ts';
import { defineOption, type OptionGroup, type OptionValues } from './option.ts';

export interface ParallelNorOption {
  readonly address: number;
  /** A power of two. */
  readonly size: number;
  /** A raw dump of its contents. Without one it starts erased, in memory. */
  readonly image?: Image | undefined;
}

const CHIP = exactly<ParallelNorOption>({ address: WHOLE, size: WHOLE, image: optional(IMAGE) });

const OPTIONS = {
  /** Memory-mapped CFI flash chips. */
  parallelNor: defineOption({
    kind: listOf(CHIP),
    flags: { nor: repeatedFlag('A memory-mapped NOR flash and its image, as address:size[:file]; repeatable') },
    fromFlags: ({ nor }) => nor?.map(parseNor),
  }),
};

export type ParallelNorOptions = OptionValues<typeof OPTIONS>;

export const PARALLEL_NOR_CHIPS: OptionGroup<ParallelNorOptions> = {
  heading: 'Flash',
  options: OPTIONS,
  apply: applyParallelNor,
};

function parseNor(text: string): ParallelNorOption {
  const [, address = '', size, unit, image] = /^(?:0x)?([\da-f]{1,12}):(\d{1,7})([km])(?::(.+))?$/is.exec(text) ?? [];
  if (!unit) throw new BoardError(`--nor takes address:size[:file], such as 0x20000000:16M:nor.bin, not '${text}'`);
  return {
    address: Number.parseInt(address, 16),
    size: Number(size) * (unit.toLowerCase() === 'k' ? KiB : MiB),
    image,
  };
}

function applyParallelNor({ parallelNor = [] }: ParallelNorOptions, setup: Setup): void {
  for (const option of parallelNor) addParallelNor(setup, option);
}

function addParallelNor(setup: Setup, { address, size, image }: ParallelNorOption): void {
  const { tree } = setup;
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
  const failure = attempt(() => {
    if (node.reg()[0]?.address !== address) throw new BoardError("the tree's addresses do not reach that far");
    checkCfiNode(node, [...ramBanks(tree), ...others]);
  });
  if (failure) throw new BoardError(`there can be no flash at 0x${hex(address)}: ${failure.message}`);
  if (image === undefined) node.properties.delete('sandbox,filename');
  else node.setStrings('sandbox,filename', setup.attach(image, `nor-${hex(address)}.bin`));
}
