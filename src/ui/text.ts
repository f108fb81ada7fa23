import stringWidth from 'string-width';
import { showControls } from '../expo/plain-text.ts';

/** What takes one cell of the screen, or two. */
export interface Glyph {
  readonly text: string;
  readonly width: number;
}

/** No terminal is this wide, and measuring a huge value would be slow. */
const MAX_MEASURED = 4096;
const INVISIBLE: Glyph = { text: '\ufffd', width: 1 };

/** Text in which each character is one cell on every terminal. */
export const NARROW = /^[ -~°·─-▟]*$/;

const segmenter = new Intl.Segmenter();

export function glyphsOf(text: string): Glyph[] {
  const shown = showControls(text.slice(0, MAX_MEASURED));
  if (NARROW.test(shown)) return Array.from(shown, (character) => ({ text: character, width: 1 }));
  return Array.from(segmenter.segment(shown), ({ segment }) => {
    const width = Math.min(stringWidth(segment), 2);
    return width ? { text: segment, width } : INVISIBLE;
  });
}

export function widthOf(text: string): number {
  if (text.length < MAX_MEASURED && NARROW.test(text)) return text.length;
  return glyphsOf(text).reduce((sum, { width }) => sum + width, 0);
}

/** The columns that one code point adds to a line: none if it combines with the one before. */
export function advanceOf(character: string): number {
  return character < '\u0300' ? 1 : stringWidth(character);
}

export function widestOf(texts: readonly string[]): number {
  return texts.reduce((widest, text) => Math.max(widest, widthOf(text)), 0);
}

/** How many things of these widths fit, from the first on. */
export function countFitting(widths: readonly number[], columns: number): number {
  let left = columns;
  for (const [index, width] of widths.entries()) {
    left -= width;
    if (left < 0) return index;
  }
  return widths.length;
}

const widthsOf = (glyphs: readonly Glyph[]): number[] => glyphs.map(({ width }) => width);
const join = (glyphs: readonly Glyph[]): string => glyphs.map(({ text }) => text).join('');

/** Splits off the leading glyphs that fit. */
const take = (glyphs: Glyph[], columns: number): string =>
  join(glyphs.splice(0, countFitting(widthsOf(glyphs), columns)));

/** With an ellipsis in place of what does not fit. */
export function truncate(text: string, columns: number): string {
  return widthOf(text) <= columns ? text : `${take(glyphsOf(text), columns - 1)}…`;
}

/** As much of the end of `text` as fits. */
export function tail(text: string, columns: number): string {
  const glyphs = glyphsOf(showControls(text).slice(-MAX_MEASURED));
  return join(glyphs.slice(glyphs.length - countFitting(widthsOf(glyphs).reverse(), columns)));
}

/** Breaks at spaces, and inside a word only if it is longer than a line. */
export function wrap(text: string, columns: number): string[] {
  const lines: string[] = [];
  for (const word of text.slice(0, MAX_MEASURED).split(' ')) {
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length && widthOf(joined) <= columns) {
      lines[lines.length - 1] = joined;
      continue;
    }
    const glyphs = glyphsOf(word);
    // At least two columns, so that a wide character fits and the loop ends.
    while (glyphs.length > 0) lines.push(take(glyphs, Math.max(columns, 2)));
  }
  return lines;
}
