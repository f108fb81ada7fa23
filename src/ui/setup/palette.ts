import { BLACK, BLUE, type Color, CYAN, RED, type Style, WHITE, YELLOW } from '../style.ts';

export type Palette = Readonly<
  Record<
    | 'bar'
    | 'key'
    | 'page'
    | 'lines'
    | 'value'
    | 'note'
    | 'changed'
    | 'highlight'
    | 'field'
    | 'popUp'
    | 'popUpHighlight'
    | 'shadow',
    Style
  >
>;

const NAVY: Color = [18, BLUE];
const ROYAL: Color = [25, BLUE];
const BRIGHT: Color = [231, WHITE];
const INK: Color = [16, BLACK];
const PAPER: Color = [252, WHITE];
const NIGHT: Color = [233, BLACK];

/** Drawn by inversion, so that it also stands out without colours. */
const reversed = (text: Color, ground: Color): Style => ({ fg: ground, bg: text, inverse: true });

/** Blue on grey, as a PC's firmware setup is. */
export const LIGHT: Palette = {
  bar: reversed(BRIGHT, NAVY),
  key: { bg: [221, YELLOW] },
  page: { fg: INK, bg: PAPER },
  lines: { fg: ROYAL },
  value: { fg: NAVY },
  note: { fg: [240, BLACK] },
  changed: { fg: [160, RED] },
  highlight: reversed(BRIGHT, ROYAL),
  field: { fg: INK, bg: [231, CYAN], underline: true },
  popUp: { fg: BRIGHT, bg: NAVY },
  popUpHighlight: reversed(NAVY, BRIGHT),
  shadow: { bg: [244, BLACK] },
};

/** For a theme with `white-on-black`. */
export const DARK: Palette = {
  ...LIGHT,
  page: { fg: PAPER, bg: NIGHT },
  lines: { fg: [67, CYAN] },
  value: { fg: [117, CYAN] },
  note: { fg: [246, WHITE] },
  changed: { fg: [221, YELLOW] },
  shadow: { bg: INK },
};
