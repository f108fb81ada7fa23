import type { Assembly } from '../../board/assembly.ts';
import type { Key } from '../../expo/keys.ts';
import type { Hint } from '../../expo/plain-text.ts';
import { CYAN, GREEN, type Line, RED, type Span, type Style, YELLOW } from '../style.ts';

/** The cells below a panel's title. */
export interface Room {
  readonly width: number;
  readonly height: number;
}

/**
 * One view of the board. It is asked again after keys and console output, and once a second. It must look without
 * being seen: no transfer on a bus, and no device probed.
 */
export interface Panel {
  readonly title: string;
  /** A few words beside the title. */
  note?(): Span | undefined;
  /** Its part of the spare rows, against that of the others. 1 unless given. */
  readonly weight?: number;
  /** What does not fit scrolls. A `BoardError` is shown in place of the lines. */
  lines(room: Room): Line[];
  /** Whether its last lines are the ones to show. It is asked for an infinite height when the user scrolls back. */
  readonly isLog?: boolean;
  /** A key while it has the focus. False leaves the key to scrolling, or else to the console. */
  press?(key: Key): boolean;
  /** Those keys, for the line at the bottom. */
  readonly hints?: readonly Hint[];
}

/** Undefined if the board has nothing for this panel. `board.firmware` is a new object after each reset. */
export type PanelFactory = (board: Assembly) => Panel | undefined;

/** Readable on a dark terminal and on a light one. */
export const TONES = {
  faint: { fg: [244] },
  accent: { fg: CYAN },
  good: { fg: GREEN },
  changed: { fg: [172, YELLOW] },
  bad: { fg: RED },
} as const satisfies Record<string, Style>;
