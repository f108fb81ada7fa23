import { decodeUtf8 } from '../../../lib/bytes.ts';
import { hex } from '../../../lib/numbers.ts';
import type { Editor } from '../../expo/editor.ts';
import type { BitField, Setting } from '../../expo/model.ts';
import { variableOf } from '../../expo/storage.ts';
import type { Canvas } from '../canvas.ts';
import { wrap } from '../text.ts';
import type { Palette } from './palette.ts';

/** The layout's words on the highlighted item, if it has any. */
export function descriptionOf(editor: Editor): string {
  const { setting, mode, values } = editor;
  if (setting?.type !== 'menu') return '';
  const item = mode.kind === 'list' ? setting.items[mode.highlighted] : values.item(setting);
  return editor.say(item?.description);
}

function howToChange({ mode }: Editor, setting: Setting): string {
  if (setting.type === 'menu') return 'Enter lists the choices; + and - step through them.';
  if (mode.kind === 'edit') return `${mode.field.characters.length} of ${setting.maxChars} characters.`;
  return `Type up to ${setting.maxChars} characters.`;
}

function describeBits({ start, length }: BitField): string {
  const bits = length === 1 ? `bit ${start % 8}` : `bits ${start % 8}-${(start % 8) + length - 1}`;
  return `CMOS 0x${hex(start >>> 3, 2)}, ${bits}`;
}

/** What the highlighted setting does, and at the bottom where it is kept. */
export function paintHelp(pane: Canvas, palette: Palette, editor: Editor): void {
  const { setting } = editor;
  if (!setting) return;
  const text = wrap(descriptionOf(editor) || howToChange(editor, setting), pane.width);
  for (const [y, line] of text.entries()) pane.text(0, y, line, palette.value);
  const places = [`Variable ${decodeUtf8(variableOf(setting))}`];
  if (setting.type === 'menu' && setting.bits) places.push(describeBits(setting.bits));
  const notes = places.flatMap((place) => wrap(place, pane.width));
  const top = pane.height - notes.length;
  if (top <= text.length) return;
  for (const [y, line] of notes.entries()) pane.text(0, top + y, line, palette.note);
}
