import font from 'oled-font-5x7';

export const CELL = { width: 8, height: 16 } as const;

/** A byte for each column, with the top row in bit 0. The font has no tilde. */
const TILDE = [0x08, 0x04, 0x08, 0x10, 0x08];
const BOX = [0x7f, 0x41, 0x41, 0x41, 0x7f];

function columnsOf(character: string): readonly number[] {
  const index = font.lookup.indexOf(character);
  if (index >= 0) return font.fontData.slice(index * font.width, (index + 1) * font.width);
  return character === '~' ? TILDE : BOX;
}

/** One row of a character's cell. The font's rows are doubled, and have a margin of one pixel. */
export function glyphRow(character: string, y: number, ink: number, paper: number): Uint32Array {
  const columns = columnsOf(character);
  const bit = y > 0 ? 1 << ((y - 1) >> 1) : 0;
  return new Uint32Array(CELL.width).map((_, x) => ((columns[x - 1] ?? 0) & bit ? ink : paper));
}
