// The setup menu of `cedit`, from a layout in U-Boot's expo format (doc/develop/expo.rst). Start here, with what a
// layout holds. build.ts reads one from a devicetree, editor.ts is what each key does, and session.ts runs it on the
// console; src/ui draws it. storage.ts and cmos.ts keep the values in the environment, a file or CMOS RAM.
// boot-menu.ts is the separate screen of `bootmenu`, which shares only keys.ts.
import { type ByteString, decodeUtf8 } from '../../lib/bytes.ts';

/** IDs below this one are reserved. */
export const EXPOID_BASE_ID = 5;

export interface Text {
  readonly value: ByteString;
  /** By language, from `value-<lang>`, in lower case and with `-` before a region. */
  readonly translations?: ReadonlyMap<string, ByteString>;
}

export interface Item {
  readonly id: number;
  readonly value: number;
  readonly label: Text;
  readonly key: Text | undefined;
  readonly description: Text | undefined;
}

/** Where a menu's value is in CMOS RAM. Bit 0 is the lowest bit of register 0. */
export interface BitField {
  readonly start: number;
  readonly length: number;
}

export interface Menu {
  readonly type: 'menu';
  readonly name: ByteString;
  readonly title: Text;
  readonly items: readonly [Item, ...Item[]];
  readonly bits: BitField | undefined;
}

export interface Textline {
  readonly type: 'textline';
  readonly name: ByteString;
  readonly title: Text;
  readonly maxChars: number;
}

export type Setting = Menu | Textline;

export interface Scene {
  readonly title: Text;
  readonly prompt: Text | undefined;
  readonly settings: readonly Setting[];
}

/** A layout. It never changes once built; what the user chose is in `Values`. */
export interface Expo {
  readonly scenes: readonly [Scene, ...Scene[]];
}

export function settingsOf({ scenes }: Expo): Setting[] {
  return scenes.flatMap((scene) => scene.settings);
}

/** Text for display, in a language such as `es` or `pt_BR.UTF-8` if the layout has it. */
export function translate({ value, translations }: Text, language: string | undefined): string {
  const tag = languageTag(language ?? '');
  return decodeUtf8(translations?.get(tag) ?? translations?.get(tag.replace(/-.*/, '')) ?? value);
}

export function languageTag(language: string): string {
  return language
    .replace(/[.@].*/, '')
    .replaceAll('_', '-')
    .toLowerCase();
}

/** The state of each setting. A menu starts on its first item and a textline empty. */
export class Values {
  constructor(
    private readonly items = new Map<Menu, Item>(),
    private readonly texts = new Map<Textline, ByteString>(),
  ) {}

  item(menu: Menu): Item {
    return this.items.get(menu) ?? menu.items[0];
  }

  choose(menu: Menu, item: Item): void {
    this.items.set(menu, item);
  }

  text(textline: Textline): ByteString {
    return this.texts.get(textline) ?? '';
  }

  setText(textline: Textline, text: ByteString): void {
    this.texts.set(textline, text);
  }

  agreesWith(other: Values, setting: Setting): boolean {
    return setting.type === 'menu'
      ? this.item(setting) === other.item(setting)
      : this.text(setting) === other.text(setting);
  }

  fork(): Values {
    return new Values(new Map(this.items), new Map(this.texts));
  }
}
