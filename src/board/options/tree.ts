import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { SHIPPED_BOARDS, type ShippedBoard } from '../../../dts/boards.ts';
import { loadTree } from '../../../dts/load.ts';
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
}
