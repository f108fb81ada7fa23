import type { Editor, OpenList } from '../../expo/editor.ts';
import { DISCARD_QUESTION } from '../../expo/plain-text.ts';
import type { Canvas } from '../canvas.ts';
import { truncate, widestOf, widthOf } from '../text.ts';
import type { Palette } from './palette.ts';
import type { ListView } from './scroller.ts';

/** The pointer, the dot and the blanks around an item. */
const LIST_MARGINS = 6;
const MIN_LIST_COLUMNS = 20;

interface Box {
  readonly title: string;
  /** Of the inside. The box shrinks if there is less room. */
  readonly columns: number;
  readonly rows: number;
}

/** Draws a box in the middle of `over`, and returns it with its border. */
function paintBox(over: Canvas, palette: Palette, { title, columns, rows }: Box): Canvas {
  const width = Math.min(Math.max(columns, widthOf(title) + 4) + 2, over.width - 4);
  const height = Math.min(rows + 2, Math.max(over.height - 2, 3));
  const x = (over.width - width) >> 1;
  const y = Math.max(0, (over.height - height) >> 1);
  over.part({ x: x + 2, y: y + 1, width, height }, palette.shadow);
  const box = over.part({ x, y, width, height }, palette.popUp);
  // A click on the box must not reach what lies under it.
  box.onClick(() => {});
  box.border();
  box.centered(0, ` ${truncate(title, width - 6)} `, { bold: true });
  return box;
}

/** The items of a menu, with a dot at the one that is chosen now. */
export function paintList(over: Canvas, list: OpenList, { palette, editor, scroller }: ListView): void {
  const { menu, highlighted } = list;
  const keyWidth = widestOf(menu.items.map(({ key }) => editor.say(key)));
  const labelWidth = widestOf(menu.items.map(({ label }) => editor.say(label)));
  const keyColumns = keyWidth > 0 ? keyWidth + 2 : 0;
  const columns = Math.max(labelWidth + keyColumns + LIST_MARGINS, MIN_LIST_COLUMNS);
  const box = paintBox(over, palette, { title: editor.say(menu.title), columns, rows: menu.items.length });
  const inside = box.inset(1, 1);
  for (const [y, [index, item]] of scroller.visible(menu.items, highlighted, inside.height).entries()) {
    const row = inside.row(y, index === highlighted ? palette.popUpHighlight : undefined);
    row.onClick(() => editor.pick(menu, index));
    if (index === highlighted) row.text(0, 0, '►');
    if (item === editor.values.item(menu)) row.text(1, 0, '●');
    const keyColumn = row.width - 1 - Math.min(keyWidth, row.width >> 2);
    row.part({ x: 3, width: keyColumn - 4 }).text(0, 0, editor.say(item.label));
    row.text(keyColumn, 0, editor.say(item.key), { underline: true });
  }
  scroller.paintBar(box.part({ x: box.width - 1, y: 1, height: inside.height }));
}

export function paintQuestion(over: Canvas, palette: Palette, editor: Editor, discard: boolean): void {
  const box = { title: 'Exit without saving', columns: DISCARD_QUESTION.length + 6, rows: over.height < 9 ? 3 : 5 };
  const inside = paintBox(over, palette, box).inset(1, box.rows === 3 ? 1 : 2);
  inside.centered(0, DISCARD_QUESTION);
  const button = (label: string, x: number, highlighted: boolean): void => {
    const face = inside.part({ x, y: 2, width: 9, height: 1 }, highlighted ? palette.popUpHighlight : undefined);
    face.centered(0, highlighted ? `►[${label}] ` : `[${label}]`);
    face.onClick(() => editor.press({ name: 'character', text: label.charAt(0) }));
  };
  button('Yes', (inside.width >> 1) - 10, discard);
  button('No', (inside.width >> 1) + 1, !discard);
}
