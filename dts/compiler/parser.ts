import type { ByteString } from '../../lib/bytes.ts';
import type { Reservation } from '../node.ts';
import type { IncludeSearch } from './includes.ts';
import { Scanner } from './scanner.ts';
import type { MappedText } from './source-map.ts';
import {
  addLabel,
  deleteNode,
  describeMissing,
  findTarget,
  mergeNode,
  newNode,
  type SourceNode,
  type SourceProperty,
} from './source-tree.ts';
import { ValueReader } from './values.ts';

const NAME = /\\?[\w,.+*#?@-]+/y;
const ROOT = /\/(?![a-z])/y;

export interface ParsedSource {
  /** All definitions, merged. */
  readonly root: SourceNode;
  readonly reservations: Reservation[];
  readonly isPlugin: boolean;
}

export function parse(source: MappedText, search: IncludeSearch): ParsedSource {
  return new Parser(source, search).file();
}

class Parser {
  readonly #scanner: Scanner;
  readonly #values: ValueReader;
  #isPlugin = false;
  #fragmentCount = 0;

  constructor(source: MappedText, search: IncludeSearch) {
    this.#scanner = new Scanner(source.text, (position, cause) => source.error(position, cause));
    this.#values = new ValueReader(this.#scanner, source, search);
  }

  file(): ParsedSource {
    const scanner = this.#scanner;
    this.#headers();
    const reservations = this.#reservations();
    const root = newNode('', scanner.position);
    if (scanner.match(ROOT)) this.#body(root);
    else if (this.#isPlugin && scanner.sees('&')) this.#amendment(root);
    else throw scanner.unexpected("the root node, '/ {'");
    while (!scanner.atEnd) this.#amendment(root);
    return { root, reservations, isPlugin: this.#isPlugin };
  }

  #headers(): void {
    const scanner = this.#scanner;
    if (!scanner.sees('/dts-v1/')) throw scanner.unexpected("'/dts-v1/;'");
    while (scanner.accept('/dts-v1/')) {
      scanner.expect(';');
      if (!scanner.accept('/plugin/')) continue;
      scanner.expect(';');
      this.#isPlugin = true;
    }
  }

  #reservations(): Reservation[] {
    const scanner = this.#scanner;
    const { numbers } = this.#values;
    const reservations = [];
    while (scanner.labels().length > 0 || scanner.sees('/memreserve/')) {
      scanner.expect('/memreserve/');
      reservations.push({ address: numbers.primary(), size: numbers.primary() });
      scanner.expect(';');
    }
    return reservations;
  }

  /** One top-level statement after the first definition of the root. */
  #amendment(root: SourceNode): void {
    const scanner = this.#scanner;
    if (scanner.accept('/delete-node/')) {
      deleteNode(this.#existingTarget(root));
      scanner.expect(';');
    } else if (scanner.accept('/omit-if-no-ref/')) {
      this.#existingTarget(root).omitIfUnreferenced = true;
      scanner.expect(';');
    } else if (scanner.match(ROOT)) {
      mergeNode(root, this.#body(newNode('', scanner.position)));
    } else {
      this.#referenceBlock(root);
    }
  }

  /** `&target { ... };` changes a node of this source, or in a plugin one of the tree that it is applied to. */
  #referenceBlock(root: SourceNode): void {
    const scanner = this.#scanner;
    const labels = scanner.labels();
    const { position } = scanner;
    if (!scanner.sees('&')) throw scanner.unexpected("'/ {' or '&label {'");
    const target = this.#values.reference();
    const mayBeForeign = this.#isPlugin && labels.length === 0;
    const node = mayBeForeign && target.startsWith('/') ? undefined : findTarget(root, target);
    if (node) {
      for (const label of labels) addLabel(node, label);
      mergeNode(node, this.#body(newNode('', position)));
    } else if (mayBeForeign) {
      root.children.push(this.#fragment(target, position));
    } else {
      throw scanner.error(position, describeMissing(target));
    }
  }

  #fragment(target: ByteString, position: number): SourceNode {
    const fragment = newNode(`fragment@${this.#fragmentCount++}`, position);
    fragment.properties.push(
      target.startsWith('/')
        ? { name: 'target-path', position, deleted: false, parts: [`${target}\0`] }
        : { name: 'target', position, deleted: false, parts: [{ as: 'phandle', target, position }] },
    );
    fragment.children.push(this.#body(newNode('__overlay__', position)));
    return fragment;
  }

  #existingTarget(root: SourceNode): SourceNode {
    const { position } = this.#scanner;
    const target = this.#values.reference();
    const node = findTarget(root, target);
    if (!node) throw this.#scanner.error(position, describeMissing(target));
    return node;
  }

  #body(node: SourceNode): SourceNode {
    const scanner = this.#scanner;
    scanner.expect('{');
    scanner.nested(() => {
      while (!scanner.accept('}')) this.#member(node);
    });
    scanner.expect(';');
    return node;
  }

  #member(parent: SourceNode): void {
    const scanner = this.#scanner;
    const labels = scanner.labels();
    const omitIfUnreferenced = scanner.accept('/omit-if-no-ref/');
    labels.push(...scanner.labels());
    const deletesNode = scanner.accept('/delete-node/');
    const deletesProperty = !deletesNode && scanner.accept('/delete-property/');
    const { position } = scanner;
    const name = scanner.match(NAME)?.replace('\\', '');
    if (!name) throw scanner.unexpected(deletesNode || deletesProperty ? 'a name' : "a property, a node or '}'");

    if (deletesNode) {
      parent.children.push({ ...newNode(name, position), deleted: true });
      scanner.expect(';');
    } else if (omitIfUnreferenced || (!deletesProperty && scanner.sees('{'))) {
      const child = { ...newNode(name, position), omitIfUnreferenced };
      for (const label of labels.reverse()) addLabel(child, label);
      parent.children.push(this.#body(child));
    } else {
      const property: SourceProperty = { name, position, deleted: deletesProperty, parts: [] };
      if (!deletesProperty && scanner.accept('=')) property.parts = this.#values.value();
      else if (!deletesProperty && !scanner.sees(';')) throw scanner.unexpected(`'=', ';' or '{' after '${name}'`);
      scanner.expect(';');
      if (parent.children.length) throw scanner.error(position, `property '${name}' must come before the subnodes`);
      parent.properties.push(property);
    }
  }
}
