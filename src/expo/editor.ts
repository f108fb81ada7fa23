import { decodeUtf8, encodeUtf8 } from '../../lib/bytes.ts';
import type { Key } from './keys.ts';
import {
  type Expo,
  type Menu,
  type Scene,
  type Setting,
  settingsOf,
  type Text,
  type Textline,
  translate,
  type Values,
} from './model.ts';
import { TextField } from './text-field.ts';

export interface OpenList {
  readonly kind: 'list';
  readonly menu: Menu;
  readonly highlighted: number;
}

interface Editing {
  readonly kind: 'edit';
  readonly textline: Textline;
  readonly field: TextField;
}

/** Esc was pressed after a change. `discard` is the answer that Enter would give. */
interface Asking {
  readonly kind: 'confirm';
  readonly discard: boolean;
}

export type Mode = { readonly kind: 'browse' } | OpenList | Editing | Asking;

const BROWSE = { kind: 'browse' } as const;
const PAGE = 10;

const ROWS_MOVED: Readonly<Partial<Record<Key['name'], number>>> = {
  up: -1,
  down: 1,
  'wheel-up': -1,
  'wheel-down': 1,
  'page-up': -PAGE,
  'page-down': PAGE,
  home: Number.NEGATIVE_INFINITY,
  end: Number.POSITIVE_INFINITY,
};

const moved = (index: number, key: Key, count: number): number =>
  Math.max(0, Math.min(index + (ROWS_MOVED[key.name] ?? 0), count - 1));

/** A run of the setup menu: where the user is, and what each key does. It changes only its own copy of the values. */
export class Editor {
  readonly values: Values;
  sceneIndex = 0;
  /** The highlighted setting of the scene. */
  row = 0;
  mode: Mode = BROWSE;
  outcome: 'save' | 'discard' | undefined;

  constructor(
    readonly expo: Expo,
    private readonly original: Values,
    private readonly language: string | undefined,
  ) {
    this.values = original.fork();
  }

  get scene(): Scene {
    return this.expo.scenes[this.sceneIndex] ?? this.expo.scenes[0];
  }

  get setting(): Setting | undefined {
    return this.scene.settings[this.row];
  }

  /** For display, in the user's language. */
  say(text: Text | undefined): string {
    return text ? translate(text, this.language) : '';
  }

  /** A setting's value for display, with what is being typed. */
  valueOf(setting: Setting): string {
    if (setting.type === 'menu') return this.say(this.values.item(setting).label);
    const { mode } = this;
    return mode.kind === 'edit' && mode.textline === setting ? mode.field.text : decodeUtf8(this.values.text(setting));
  }

  isChanged(setting: Setting): boolean {
    return !this.values.agreesWith(this.original, setting);
  }

  /** How many settings differ from what they were. */
  get changes(): number {
    return settingsOf(this.expo).filter((setting) => this.isChanged(setting)).length;
  }

  press(key: Key): void {
    const { mode } = this;
    if (key.name === 'interrupt') this.outcome = 'discard';
    else if (key.name === 'f10') {
      this.#closePopUp();
      this.outcome = 'save';
    } else if (mode.kind === 'list') this.#pressInList(mode, key);
    else if (mode.kind === 'edit') this.#pressInField(mode, key);
    else if (mode.kind === 'confirm') this.#answer(mode, key);
    else this.#browse(key);
  }

  showScene(index: number): void {
    const { length } = this.expo.scenes;
    this.#closePopUp();
    const wrapped = (index + length) % length;
    if (wrapped === this.sceneIndex) return;
    this.sceneIndex = wrapped;
    this.row = 0;
  }

  /** Highlights a setting, and opens its list or starts to edit it. */
  open(row: number): void {
    this.#closePopUp();
    this.row = row;
    const { setting, values } = this;
    if (setting?.type === 'menu') {
      this.mode = { kind: 'list', menu: setting, highlighted: setting.items.indexOf(values.item(setting)) };
    } else if (setting) {
      this.mode = { kind: 'edit', textline: setting, field: new TextField(this.valueOf(setting), setting.maxChars) };
    }
  }

  pick(menu: Menu, index: number): void {
    const item = menu.items[index];
    if (item) this.values.choose(menu, item);
    this.mode = BROWSE;
  }

  /** Keeps what was typed into a textline. */
  #closePopUp(): void {
    const { mode } = this;
    if (mode.kind === 'edit' && mode.field.touched) this.values.setText(mode.textline, encodeUtf8(mode.field.text));
    this.mode = BROWSE;
  }

  #browse(key: Key): void {
    const { setting } = this;
    if (key.name === 'escape') this.#leave();
    else if (key.name === 'enter') this.open(this.row);
    else if (key.name === 'right' || key.name === 'tab') this.showScene(this.sceneIndex + 1);
    else if (key.name === 'left' || key.name === 'back-tab') this.showScene(this.sceneIndex - 1);
    else if (setting?.type === 'textline' && (key.name === 'character' || key.name === 'backspace')) {
      this.open(this.row);
      this.press(key);
    } else if (setting?.type === 'menu' && key.name === 'character' && '+-'.includes(key.text)) {
      const { items } = setting;
      const next = items.indexOf(this.values.item(setting)) + (key.text === '+' ? 1 : -1);
      this.pick(setting, (next + items.length) % items.length);
    } else this.row = moved(this.row, key, this.scene.settings.length);
  }

  #leave(): void {
    if (this.changes > 0) this.mode = { kind: 'confirm', discard: true };
    else this.outcome = 'discard';
  }

  #pressInList(list: OpenList, key: Key): void {
    const { menu, highlighted } = list;
    if (key.name === 'escape') this.mode = BROWSE;
    else if (key.name === 'enter') this.pick(menu, highlighted);
    else if (key.name === 'character') {
      const index = menu.items.findIndex((item) => this.say(item.key).toLowerCase() === key.text.toLowerCase());
      if (index >= 0) this.pick(menu, index);
    } else this.mode = { ...list, highlighted: moved(highlighted, key, menu.items.length) };
  }

  #pressInField({ field }: Editing, key: Key): void {
    if (key.name === 'escape') this.mode = BROWSE;
    else if (key.name === 'enter') this.#closePopUp();
    else if (key.name === 'up' || key.name === 'down') {
      this.#closePopUp();
      this.#browse(key);
    } else field.press(key);
  }

  #answer({ discard }: Asking, key: Key): void {
    const answer = key.name === 'character' ? key.text.toLowerCase() : key.name;
    if (answer === 'y' || (answer === 'enter' && discard)) this.outcome = 'discard';
    else if (['n', 'enter', 'escape'].includes(answer)) this.mode = BROWSE;
    else if (['left', 'right', 'up', 'down', 'tab'].includes(answer)) {
      this.mode = { kind: 'confirm', discard: !discard };
    }
  }
}
