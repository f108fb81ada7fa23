import type { DtNode } from '../../dts/node.ts';
import { languageTag, type Text } from './model.ts';
import type { Problems } from './problems.ts';

const TRANSLATION_PREFIX = 'value-';

/** The `strings` node, and the rule that `title-id` goes before `title` if the table has that ID. */
export class StringTable {
  readonly #texts = new Map<number, Text>();

  constructor(
    table: DtNode | undefined,
    private readonly problems: Problems,
  ) {
    for (const node of table?.children ?? []) {
      const id = problems.require(node, 'id');
      if (!node.has('value')) problems.fatal(node, 'value', 'value is missing');
      if (id === undefined) continue;
      if (this.#texts.has(id)) problems.mistake(node, 'id', `string ID ${id} is repeated`);
      else this.#texts.set(id, { value: node.string('value') ?? '', translations: translationsOf(node) });
    }
  }

  has(node: DtNode, property: string): boolean {
    return node.has(property) || node.has(`${property}-id`);
  }

  /** Empty if the node has neither form of the property. */
  list(node: DtNode, property: string): Text[] {
    const plain = node.strings(property);
    const ids = node.cells(`${property}-id`);
    return Array.from({ length: Math.max(plain.length, ids.length) }, (_, index) => {
      const id = ids[index];
      const value = plain[index];
      const text = id === undefined ? undefined : this.#texts.get(id);
      if (!text && value === undefined) {
        const cause = `unknown string ID ${id}, and no ${property} to fall back on`;
        this.problems.fatal(node, `${property}-id`, cause, 'E2BIG');
      }
      return text ?? { value: value ?? '' };
    });
  }

  require(node: DtNode, property: string): Text {
    const [text] = this.list(node, property);
    if (!text) this.problems.fatal(node, property, `${property} or ${property}-id is missing`, 'ENOENT');
    return text ?? { value: '' };
  }
}

function translationsOf(node: DtNode): Map<string, string> {
  const names = [...node.properties.keys()].filter((name) => name.startsWith(TRANSLATION_PREFIX));
  return new Map(names.map((name) => [languageTag(name.slice(TRANSLATION_PREFIX.length)), node.string(name) ?? '']));
}
