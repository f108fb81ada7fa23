import { DtNode } from '../../dts/node.ts';
import { type ByteString, decodeUtf8 } from '../../lib/bytes.ts';
import { BoardError } from '../../lib/errors.ts';
import { parseDecimal } from '../../lib/parse-number.ts';
import { type Environment, refusalOf } from '../env/environment.ts';
import type { Cedit } from './loaded.ts';
import { type Item, type Menu, settingsOf, type Textline, Values } from './model.ts';

/** Hears each variable as it is read or written. */
export type Reporter = (name: ByteString, value: ByteString) => void;

const VALUES_NODE = 'cedit-values';

export const variableOf = ({ name }: { name: ByteString }): ByteString => `c.${name}`;

function itemWithId(menu: Menu, id: number | undefined, stored: string): Item {
  const item = menu.items.find((item) => item.id === id);
  if (item) return item;
  throw new BoardError(`${menu.name} has no item with ID ${stored}`, 'ERANGE');
}

function fitting({ name, maxChars }: Textline, text: ByteString): ByteString {
  if ([...decodeUtf8(text)].length <= maxChars) return text;
  throw new BoardError(`${name} takes at most ${maxChars} characters`, 'ENOSPC');
}

export function writeToEnv({ expo, values }: Cedit, env: Environment, report: Reporter): void {
  const set = (name: ByteString, value: ByteString): void => {
    report(name, value);
    const refusal = refusalOf(() => env.setOrFail(name, value));
    if (refusal) throw new BoardError(`${name} cannot be set`, 'EPERM');
  };
  for (const setting of settingsOf(expo)) {
    const name = variableOf(setting);
    if (setting.type === 'textline') {
      set(name, values.text(setting));
      continue;
    }
    const { id, label, value } = values.item(setting);
    set(name, String(id));
    set(`${name}-str`, label.value);
    // U-Boot shows this one but never sets it, so a script must not come to rely on it here.
    report(`${name}-value`, String(value));
  }
}

export function readFromEnv({ expo }: Cedit, env: Environment, report: Reporter): Values {
  const values = new Values();
  for (const setting of settingsOf(expo)) {
    const name = variableOf(setting);
    const stored = env.get(name);
    if (setting.type === 'textline') {
      values.setText(setting, fitting(setting, stored ?? ''));
      report(name, stored ?? '');
      continue;
    }
    const id = parseDecimal(stored ?? '');
    report(name, String(id));
    if (stored === undefined) throw new BoardError(`${name} is not set`, 'ENOENT');
    values.choose(setting, itemWithId(setting, id, stored));
  }
  return values;
}

export function writeToTree({ expo, values }: Cedit): DtNode {
  const root = new DtNode();
  const node = root.ensureChild(VALUES_NODE);
  for (const setting of settingsOf(expo)) {
    const { name } = setting;
    if (setting.type === 'textline') {
      node.setStrings(name, values.text(setting));
    } else {
      const { id, label, value } = values.item(setting);
      node.setCells(name, id);
      node.setCells(`${name}-value`, value);
      node.setStrings(`${name}-str`, label.value);
    }
  }
  return root;
}

export function readFromTree({ expo }: Cedit, root: DtNode): Values {
  const node = root.child(VALUES_NODE);
  const values = new Values();
  for (const setting of settingsOf(expo)) {
    const { name } = setting;
    if (!node?.has(name)) throw new BoardError(`/${VALUES_NODE} has no ${name}`, 'ENOENT');
    if (setting.type === 'textline') {
      values.setText(setting, fitting(setting, node.string(name) ?? ''));
    } else {
      const id = node.u32(name);
      values.choose(setting, itemWithId(setting, id, String(id ?? '(none)')));
    }
  }
  return values;
}
