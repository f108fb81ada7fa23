import type { DtNode } from '../../dts/node.ts';
import { Claims } from './claims.ts';
import type { Expo, Menu, Scene, Setting, Textline } from './model.ts';
import { type Problem, Problems } from './problems.ts';
import { StringTable } from './strings.ts';

export interface Built {
  /** Undefined if a problem is fatal. */
  readonly expo: Expo | undefined;
  readonly problems: readonly Problem[];
}

/** Reads a layout in U-Boot's expo format, and reports all that is wrong with it. */
export function buildExpo(root: DtNode): Built {
  const problems = new Problems();
  const builder = new Builder(root, problems);
  const [first, ...others] = root.child('scenes')?.children.map((node) => builder.scene(node)) ?? [];
  if (!first) problems.fatal(root, undefined, 'a layout needs a scenes node with a scene in it');
  else if (!root.child('strings')) problems.advice(root, undefined, 'U-Boot needs a strings node, even if empty');
  const usable = first && problems.list.every(({ severity }) => severity !== 'fatal');
  // Frozen, so that forks share it.
  return { expo: usable ? Object.freeze({ scenes: [first, ...others] as const }) : undefined, problems: problems.list };
}

class Builder {
  readonly #strings: StringTable;
  readonly #claims: Claims;

  constructor(
    root: DtNode,
    private readonly problems: Problems,
  ) {
    this.#strings = new StringTable(root.child('strings'), problems);
    this.#claims = new Claims(problems, root.u32('dynamic-start'));
  }

  scene(node: DtNode): Scene {
    this.#claims.ids(node, 'id');
    if (!this.#strings.has(node, 'prompt')) this.problems.advice(node, undefined, 'U-Boot needs a prompt');
    return {
      title: this.#strings.require(node, 'title'),
      prompt: this.#strings.list(node, 'prompt')[0],
      settings: node.children.flatMap((child) => this.#setting(child) ?? []),
    };
  }

  #setting(node: DtNode): Setting | undefined {
    this.#claims.ids(node, 'id');
    this.#claims.name(node);
    const type = node.string('type');
    if (type === 'menu') return this.#menu(node);
    if (type === 'textline') return this.#textline(node);
    const found = type === undefined ? 'missing' : JSON.stringify(type);
    this.problems.fatal(node, 'type', `type is ${found}: use "menu" or "textline"`, type ? 'EOPNOTSUPP' : 'EINVAL');
    return undefined;
  }

  #menu(node: DtNode): Menu | undefined {
    const title = this.#strings.require(node, 'title');
    const ids = this.#claims.ids(node, 'item-id');
    const values = node.cells('item-value');
    const labels = this.#strings.list(node, 'item-label');
    const keys = this.#strings.list(node, 'key-label');
    const descriptions = this.#strings.list(node, 'desc-label');
    if (labels.length === 0) this.problems.fatal(node, undefined, 'item-label or item-label-id is missing');
    if (ids.length) this.#checkLengths(node, ids.length);
    const items = ids.map((id, index) => ({
      id,
      value: (values[index] ?? index) | 0,
      label: labels[index] ?? { value: '' },
      key: keys[index],
      description: descriptions[index],
    }));
    const bits = this.#claims.bits(node, items);
    const [first, ...others] = items;
    return first && { type: 'menu', name: node.name, title, items: [first, ...others], bits };
  }

  #checkLengths(node: DtNode, count: number): void {
    const check = (property: string, length: number, essential: boolean): void => {
      if (!node.has(property) || length === count) return;
      const cause = `lists of unequal length: item-id has ${count}, ${property} has ${length}`;
      if (essential && length < count) this.problems.fatal(node, property, cause);
      else this.problems.mistake(node, property, cause);
    };
    check('item-value', node.cells('item-value').length, true);
    for (const property of ['item-label', 'key-label', 'desc-label']) {
      check(property, node.strings(property).length, property === 'item-label');
      check(`${property}-id`, node.cells(`${property}-id`).length, property === 'item-label');
    }
  }

  #textline(node: DtNode): Textline {
    const isLabelled = this.#strings.has(node, 'label') && !this.#strings.has(node, 'title');
    if (isLabelled) this.problems.advice(node, undefined, "U-Boot's manual says label, but U-Boot needs a title");
    const title = this.#strings.require(node, isLabelled ? 'label' : 'title');
    this.#claims.ids(node, 'edit-id');
    return { type: 'textline', name: node.name, title, maxChars: this.problems.require(node, 'max-chars') ?? 0 };
  }
}
