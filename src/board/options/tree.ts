import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { SHIPPED_BOARDS, type ShippedBoard } from '../../../dts/boards.ts';
import { loadTree } from '../../../dts/load.ts';
import { decodeUtf8 } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import type { Setup } from '../setup.ts';
import { switchFlag, valueFlag } from './flag.ts';
import { IMAGE, oneOf } from './kinds.ts';
import { defineOption, type OptionGroup, type OptionValues } from './option.ts';

const OPTIONS = {
  /** The board's devicetree, as a .dtb or a .dts. */
  tree: defineOption({
    kind: IMAGE,
    flags: { fdt: valueFlag("The board's devicetree, as a .dtb or a .dts", 'd') },
    fromFlags: ({ fdt }) => fdt,
  }),
  /** The shipped board to use when there is no `tree`: `sandbox` unless given. */
  board: defineOption({
    kind: oneOf(Object.keys(SHIPPED_BOARDS) as ShippedBoard[]),
    flags: {
      default_fdt: switchFlag('Use the shipped default board', 'D'),
      test_fdt: switchFlag('Use the shipped test board', 'T'),
    },
    fromFlags({ default_fdt: useDefault, test_fdt: useTest }, given) {
      const choices = [given.fdt !== undefined, useDefault, useTest].filter(Boolean);
      if (choices.length > 1) throw new BoardError('-d, -D and -T each pick the board: give only one');
      return useTest ? 'test' : 'sandbox';
    },
  }),
};

export type TreeOptions = OptionValues<typeof OPTIONS>;

export const TREE: OptionGroup<TreeOptions> = { heading: 'Board', options: OPTIONS, apply: applyTree };

function applyTree({ tree, board = 'sandbox' }: TreeOptions, setup: Setup): void {
  if (tree === undefined) {
    setup.tree = SHIPPED_BOARDS[board]();
    return;
  }
  if (typeof tree !== 'string') {
    // A tree given as bytes has no folder, so it includes nothing.
    setup.tree = loadTree(tree, { file: 'tree', read: () => undefined }).root;
    return;
  }
  const readInclude = (path: string) => (existsSync(resolve(setup.folder, path)) ? setup.read(path) : undefined);
  setup.tree = loadTree(setup.read(tree), { file: tree, read: readInclude }).root;
  setup.treeFile = tree;
  attachNamedImages(setup);
}

/** The user chose the tree, so the images that it names are reached like those of a flag, whatever `hostfs` says. */
function attachNamedImages(setup: Setup): void {
  for (const node of setup.tree.descendants()) {
    const name = node.string('sandbox,filename') ?? node.string('filename');
    if (name) setup.attach(decodeUtf8(name), name);
  }
}
