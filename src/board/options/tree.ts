import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { SHIPPED_BOARDS, type ShippedBoard } from '../../../dts/boards.ts';
import { loadTree } from '../../../dts/load.ts';
import { decodeUtf8 } from '../../../lib/bytes.ts';
import type { Image, Setup } from '../setup.ts';

export interface TreeOptions {
  /** The board's devicetree, as a .dtb or a .dts. */
  readonly tree?: Image | undefined;
  /** The shipped board to use when there is no `tree`: `sandbox` unless given. */
  readonly board?: ShippedBoard | undefined;
}

export function applyTree({ tree, board = 'sandbox' }: TreeOptions, setup: Setup): void {
  if (tree === undefined) {
    setup.tree = SHIPPED_BOARDS[board]();
    return;
  }
  // A tree given as bytes has no folder, so it includes nothing.
  const read = (path: string): Uint8Array | undefined =>
    typeof tree === 'string' && existsSync(resolve(setup.folder, path)) ? setup.read(path) : undefined;
  setup.tree = loadTree(setup.read(tree), { file: typeof tree === 'string' ? tree : 'tree', read }).root;
  if (typeof tree === 'string') attachNamedImages(setup);
}

/** The user chose the tree, so the images that it names are reached like those of a flag, whatever `hostfs` says. */
function attachNamedImages(setup: Setup): void {
  for (const node of setup.tree.descendants()) {
    const name = node.string('sandbox,filename') ?? node.string('filename');
    if (name) setup.attach(decodeUtf8(name), name);
  }
}
