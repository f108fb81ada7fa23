/** One of xterm's 256 colours, or such a colour and its stand-in among the basic 8 (without one, the default). */
export type Color = number | readonly [rich: number, basic?: number];

/** A terminal without colours keeps only the flags, so whatever must stand out needs one of them. */
export interface Style {
  readonly fg?: Color | undefined;
  readonly bg?: Color | undefined;
  readonly bold?: boolean;
  readonly underline?: boolean;
  readonly inverse?: boolean;
}

/** Text in one style. It is shown as it is: there is no markup, and control characters are spelt out. */
export interface Span {
  readonly text: string;
  readonly style?: Style | undefined;
  readonly click?: (() => void) | undefined;
  /** Whether the terminal's cursor stands at its start. */
  readonly cursor?: boolean;
}

export type Line = readonly Span[];

export const BLACK = 0;
export const RED = 1;
export const GREEN = 2;
export const YELLOW = 3;
export const BLUE = 4;
export const CYAN = 6;
export const WHITE = 7;
