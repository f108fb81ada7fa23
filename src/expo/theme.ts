import type { DtNode } from '../../dts/node.ts';

/** A theme in character cells. */
export interface Theme {
  /** Extra blank columns and rows around the settings. */
  readonly insetColumns: number;
  readonly insetRows: number;
  /** Blank rows between two settings. */
  readonly gapRows: number;
  /** Blank columns between the titles and the values, if the theme says. */
  readonly titleMargin: number | undefined;
  readonly whiteOnBlack: boolean;
}

const DEFAULT_FONT_SIZE = 16;

/** U-Boot's themes count pixels. A cell is taken to be `font-size` high and half as wide. */
export function readTheme(tree: DtNode): Theme {
  const node = tree.find('/bootstd/cedit-theme');
  const height = node?.u32('font-size') || DEFAULT_FONT_SIZE;
  const cells = (property: string, cellSize: number): number => Math.round((node?.u32(property) ?? 0) / cellSize);
  return {
    insetColumns: cells('menu-inset', height / 2),
    insetRows: cells('menu-inset', height),
    gapRows: cells('menuitem-gap-y', height),
    titleMargin: node?.has('menu-title-margin-x') ? cells('menu-title-margin-x', height / 2) : undefined,
    whiteOnBlack: node?.has('white-on-black') ?? false,
  };
}
