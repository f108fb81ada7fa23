import type { DtNode } from '../../../dts/node.ts';
import { decodeUtf8 } from '../../../lib/bytes.ts';
import type { Editor } from '../../expo/editor.ts';
import { hintsFor } from '../../expo/plain-text.ts';
import { readTheme, type Theme } from '../../expo/theme.ts';
import type { Canvas } from '../canvas.ts';
import { paintKeyBar } from '../key-bar.ts';
import type { Span } from '../style.ts';
import { countFitting, truncate, widthOf, wrap } from '../text.ts';
import { descriptionOf, paintHelp } from './help.ts';
import { DARK, LIGHT, type Palette } from './palette.ts';
import { paintList, paintQuestion } from './pop-ups.ts';
import { Scroller } from './scroller.ts';
import { paintSettings } from './settings.ts';

const MIN_COLUMNS_FOR_HELP = 72;
const MAX_HELP_COLUMNS = 44;
const MIN_ROWS_FOR_HEADING = 14;
const MAX_PROMPT_ROWS = 2;

/** The picture of `cedit run`. All that it remembers is how far its lists have scrolled. */
export class SetupScreen {
  readonly #theme: Theme;
  readonly #palette: Palette;
  readonly #heading: string;
  readonly #settings = new Scroller();
  #items = new Scroller();

  constructor(
    private readonly editor: Editor,
    tree: DtNode,
  ) {
    this.#theme = readTheme(tree);
    this.#palette = this.#theme.whiteOnBlack ? DARK : LIGHT;
    this.#heading = `${decodeUtf8(tree.string('model') ?? 'Board')} - Setup`;
  }

  paint(canvas: Canvas): void {
    const { editor } = this;
    const { mode } = editor;
    const palette = this.#palette;
    const top = canvas.height >= MIN_ROWS_FOR_HEADING ? 2 : 1;
    const header = canvas.part({ height: top }, palette.bar);
    if (top === 2) this.#paintHeading(header);
    this.#paintTabs(header.row(top - 1));
    const page = canvas.part({ y: top, height: canvas.height - top - 1 }, palette.page);
    const settings = this.#paintPage(page);
    if (mode.kind === 'list' || mode.kind === 'confirm') canvas.onClick(() => editor.press({ name: 'escape' }));
    if (mode.kind === 'list') paintList(settings, mode, { editor, palette, scroller: this.#items });
    else this.#items = new Scroller();
    if (mode.kind === 'confirm') paintQuestion(page, palette, editor, mode.discard);
    const keys = canvas.row(canvas.height - 1, palette.bar);
    paintKeyBar(keys, hintsFor(editor), palette.key, (name) => editor.press({ name }));
  }

  #paintHeading(header: Canvas): void {
    const { changes } = this.editor;
    const note = changes ? ` ${changes} changed ` : '';
    header.inset(note.length, 0).centered(0, this.#heading);
    header.text(header.width - note.length, 0, note, this.#palette.key);
  }

  /** Those that do not fit slide out, behind an arrow. */
  #paintTabs(bar: Canvas): void {
    const { editor } = this;
    const { sceneIndex } = editor;
    const labels = editor.expo.scenes.map(({ title }) => ` ${truncate(editor.say(title), bar.width - 6)} `);
    const widths = labels.map((label) => widthOf(label) + 1);
    const first = sceneIndex + 1 - countFitting(widths.slice(0, sceneIndex + 1).reverse(), bar.width - 3);
    const end = first + countFitting(widths.slice(first), bar.width - 3);
    const tab = (text: string, index: number): Span => ({
      text,
      style: index === sceneIndex ? { ...this.#palette.page, inverse: false, bold: true } : undefined,
      click: () => editor.showScene(index),
    });
    const tabs = labels.slice(first, end).flatMap((label, index) => [tab(label, first + index), { text: ' ' }]);
    bar.line(2, 0, tabs);
    if (first > 0) bar.line(0, 0, [tab('◄', first - 1)]);
    if (end < labels.length) bar.line(bar.width - 1, 0, [tab('►', end)]);
  }

  /** The settings, the help beside them and the prompt below. Returns the place of the settings. */
  #paintPage(page: Canvas): Canvas {
    const { editor } = this;
    const { lines, note } = this.#palette;
    const inside = page.border(lines);
    const helpWidth = page.width < MIN_COLUMNS_FOR_HELP ? 0 : Math.min(Math.floor(page.width / 3), MAX_HELP_COLUMNS);
    const message = (helpWidth === 0 && descriptionOf(editor)) || editor.say(editor.scene.prompt);
    const prompt = wrap(message, inside.width - 2).slice(0, Math.min(MAX_PROMPT_ROWS, inside.height >> 2));
    const promptRows = prompt.length > 0 ? prompt.length + 1 : 0;
    const height = inside.height - promptRows;
    if (prompt.length) page.text(0, height + 1, `├${'─'.repeat(inside.width)}┤`, lines);
    for (const [y, line] of prompt.entries()) inside.text(1, height + 1 + y, line, note);

    const settings = inside.part({ width: inside.width - helpWidth, height });
    const edge = page.part({ x: settings.width + 1, width: 1, height: height + 2 });
    if (helpWidth) {
      edge.fill('│', lines);
      edge.text(0, 0, '┬', lines);
      edge.text(0, height + 1, '┴', lines);
      paintHelp(inside.part({ x: settings.width + 1, height }).inset(1, height >= 8 ? 1 : 0), this.#palette, editor);
    }
    paintSettings(settings, this.#theme, { editor, palette: this.#palette, scroller: this.#settings });
    this.#settings.paintBar(edge.inset(0, 1));
    return settings;
  }
}
