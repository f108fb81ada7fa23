import type { TextField } from '../../expo/text-field.ts';
import type { Theme } from '../../expo/theme.ts';
import type { Canvas } from '../canvas.ts';
import { tail, truncate, widestOf } from '../text.ts';
import type { Palette } from './palette.ts';
import type { ListView } from './scroller.ts';

const POINTER_COLUMNS = 2;
const TITLE_MARGIN = 3;
/** Short titles still leave the values in a column of their own. */
const MIN_TITLE_COLUMNS = 18;
const MAX_TITLE_SHARE = 0.55;

/** The settings of the open scene, a row each. The theme's spacing gives way on a small screen. */
export function paintSettings(pane: Canvas, theme: Theme, { palette, editor, scroller }: ListView): void {
  const { settings } = editor.scene;
  const insetRows = Math.min(theme.insetRows + 1, pane.height >> 3);
  const list = pane.inset(Math.min(theme.insetColumns + 1, pane.width >> 3), insetRows);
  if (settings.length === 0) list.text(POINTER_COLUMNS, 0, 'This page has no settings.', palette.note);
  const widest = widestOf(settings.map(({ title }) => editor.say(title)));
  const wanted =
    theme.titleMargin === undefined ? Math.max(widest, MIN_TITLE_COLUMNS) + TITLE_MARGIN : widest + theme.titleMargin;
  const valueColumn =
    POINTER_COLUMNS + Math.min(Math.max(wanted, widest + 1), Math.floor(list.width * MAX_TITLE_SHARE));
  const pitch = 1 + Math.min(theme.gapRows, list.height >> 2);
  const visible = scroller.visible(settings, editor.row, Math.ceil(list.height / pitch));
  for (const [y, [index, setting]] of visible.entries()) {
    // A pop-up has the only highlight.
    const highlighted = index === editor.row && ['browse', 'edit'].includes(editor.mode.kind);
    const row = list.row(y * pitch, highlighted ? palette.highlight : undefined);
    row.onClick(() => editor.open(index));
    if (highlighted) row.text(0, 0, '►');
    row.part({ width: valueColumn - 1 }).text(POINTER_COLUMNS, 0, editor.say(setting.title));
    const value = row.part({ x: valueColumn, width: row.width - valueColumn - 2 });
    if (highlighted && editor.mode.kind === 'edit') {
      paintField(value, palette, editor.mode.field);
      continue;
    }
    const text = `[${truncate(editor.valueOf(setting), value.width - 2)}]`;
    const end = value.text(0, 0, text, highlighted ? undefined : palette.value);
    if (editor.isChanged(setting)) row.text(valueColumn + end + 1, 0, '*', highlighted ? undefined : palette.changed);
  }
}

/** Text that is longer than the field slides, so that the cursor stays inside. */
function paintField(place: Canvas, palette: Palette, { characters, cursor, maxChars }: TextField): void {
  const text = characters.join('');
  const width = Math.min(Math.max(maxChars, widestOf([text])) + 1, place.width - 2);
  place.text(0, 0, '[');
  place.text(width + 1, 0, ']');
  const before = tail(characters.slice(0, cursor).join(''), width - (cursor < characters.length ? 2 : 1));
  const field = place.part({ x: 1, width }, palette.field);
  field.line(0, 0, [{ text: before }, { text: characters.slice(cursor).join(''), cursor: true }]);
}
