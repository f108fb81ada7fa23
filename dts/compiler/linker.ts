import { type ByteString, toBytes } from '../../lib/bytes.ts';
import { hex } from '../../lib/numbers.ts';
import { MAX_DEPTH } from '../blob.ts';
import { DtNode } from '../node.ts';
import type { ParsedSource } from './parser.ts';
import type { MappedText } from './source-map.ts';
import { describeMissing, findTarget, live, named, type Reference, type SourceNode } from './source-tree.ts';
import { bigEndian } from './values.ts';

const UNRESOLVED = 0xffffffff;

/** A cell that holds a phandle, which must be patched when a plugin is applied. */
interface PhandleUse {
  readonly node: DtNode;
  readonly property: ByteString;
  readonly offset: number;
  readonly target: ByteString;
  /** Absent for a label of the tree that the plugin is applied to. */
  readonly found: DtNode | undefined;
}

/** Turns merged definitions into a tree: checks names, numbers phandles and fills in references. */
export class Linker {
  /** In the order of the tree. */
  readonly sources = new Map<DtNode, SourceNode>();
  readonly #nodes = new Map<SourceNode, DtNode>();
  readonly #labels = new Map<string, SourceNode>();
  readonly #phandles = new Map<DtNode, number>();
  readonly #writtenPhandles = new Map<number, DtNode>();
  readonly #referenced = new Set<DtNode>();
  readonly #uses: PhandleUse[] = [];
  #lastPhandle = 0;

  constructor(
    private readonly parsed: ParsedSource,
    private readonly text: MappedText,
  ) {}

  link(withSymbols: boolean): DtNode {
    const root = new DtNode();
    this.#declare(root, this.parsed.root, 1);
    for (const [node, source] of this.sources) this.#claimWrittenPhandle(node, source);
    for (const [node, source] of this.sources) this.#fillValues(node, source);
    for (const [node, source] of this.sources) {
      const isNeeded = this.#referenced.has(node) || (withSymbols && source.labels.length > 0);
      if (source.omitIfUnreferenced && !isNeeded) node.remove();
    }
    if (withSymbols) this.#addSymbols(root);
    if (this.parsed.isPlugin) this.#addFixups(root);
    return root;
  }

  #declare(node: DtNode, source: SourceNode, depth: number): void {
    const { text } = this;
    if (depth > MAX_DEPTH) throw text.error(source.position, `nested more than ${MAX_DEPTH} deep`);
    this.sources.set(node, source);
    this.#nodes.set(source, node);
    for (const { name } of live(source.labels)) {
      const owner = this.#find(name);
      if (owner) throw text.error(source.position, `label '${name}' is already on ${owner.path}`);
      this.#labels.set(name, source);
    }
    for (const { name, position } of live(source.properties)) {
      if (name.includes('@')) throw text.error(position, `property name '${name}' may not hold '@'`);
      if (node.has(name)) throw text.error(position, `property '${name}' is defined twice in ${node.path}`);
      node.setBytes(name, new Uint8Array());
    }
    const names = new Set<ByteString>();
    for (const child of live(source.children)) {
      const { name, position } = child;
      if (/[*#?]|@.*@/.test(name)) throw text.error(position, `node name '${name}' may not hold *, #, ? or a second @`);
      if (names.has(name)) throw text.error(position, `node '${name}' is defined twice in ${node.path}`);
      names.add(name);
      this.#declare(node.append(new DtNode(name)), child, depth + 1);
    }
  }

  #find(target: ByteString): DtNode | undefined {
    const source = findTarget(this.parsed.root, target, (label) => this.#labels.get(label));
    return source && this.#nodes.get(source);
  }

  #claimWrittenPhandle(node: DtNode, source: SourceNode): void {
    for (const name of ['phandle', 'linux,phandle']) {
      const property = named(source.properties, name);
      if (!property) continue;
      const fail = (cause: string) => this.text.error(property.position, `${name} ${cause}`);
      const reference = property.parts.find((part) => typeof part !== 'string');
      if (reference) {
        const isLonePhandle = reference.as === 'phandle' && property.parts.length === 1;
        if (isLonePhandle && this.#find(reference.target) === node) continue;
        throw fail('may refer only to its own node');
      }
      const value = toBytes(property.parts.join(''));
      const phandle = value.length === 4 ? value.readUInt32BE() : 0;
      if (phandle === 0 || phandle === UNRESOLVED) throw fail('must be one cell from 1 to 0xfffffffe');
      const owner = this.#writtenPhandles.get(phandle) ?? node;
      if (owner !== node) throw fail(`0x${hex(phandle)} already belongs to ${owner.path}`);
      if ((this.#phandles.get(node) ?? phandle) !== phandle) throw fail('differs from phandle');
      this.#writtenPhandles.set(phandle, node);
      this.#phandles.set(node, phandle);
    }
  }

  /** Nodes get the free numbers in the order in which they are first needed. */
  #phandleOf(node: DtNode): number {
    const known = this.#phandles.get(node);
    if (known) return known;
    this.#lastPhandle++;
    while (this.#writtenPhandles.has(this.#lastPhandle)) this.#lastPhandle++;
    this.#phandles.set(node, this.#lastPhandle);
    node.setCells('phandle', this.#lastPhandle);
    return this.#lastPhandle;
  }

  #fillValues(node: DtNode, source: SourceNode): void {
    for (const { name, parts, position } of live(source.properties)) {
      let value = '';
      for (const part of parts) {
        value += typeof part === 'string' ? part : this.#resolve(part, node, name, value.length);
      }
      if (name !== 'name') {
        node.setBytes(name, toBytes(value));
      } else if (value === `${node.name.split('@')[0]}\0`) {
        // Open Firmware's copy of the node's name has no place in a blob.
        node.properties.delete(name);
      } else {
        throw this.text.error(position, "property 'name' may only repeat the name of its node");
      }
    }
  }

  #resolve({ as, target, position }: Reference, node: DtNode, property: ByteString, offset: number): ByteString {
    const found = this.#find(target);
    const mayBeForeign = this.parsed.isPlugin && as === 'phandle' && !target.includes('/');
    if (!found && !mayBeForeign) throw this.text.error(position, describeMissing(target));
    if (found) this.#referenced.add(found);
    if (found && as === 'path') return `${found.path}\0`;
    this.#uses.push({ node, property, offset, target, found });
    return bigEndian(BigInt(found ? this.#phandleOf(found) : UNRESOLVED), 32);
  }

  #addSymbols(root: DtNode): void {
    for (const node of root.descendants()) {
      const labels = this.sources.get(node)?.labels ?? [];
      if (labels.length === 0) continue;
      const symbols = root.ensureChild('__symbols__');
      for (const { name } of live(labels)) if (!symbols.has(name)) symbols.setStrings(name, node.path);
      this.#phandleOf(node);
    }
  }

  #addFixups(root: DtNode): void {
    const uses = this.#uses.filter(({ node }) => node.root === root);
    const isLocal = ({ found }: PhandleUse): boolean => found?.root === root;
    for (const { node, property, offset, target } of uses.filter((use) => !isLocal(use))) {
      const fixups = root.ensureChild('__fixups__');
      fixups.setStrings(target, ...fixups.strings(target), `${node.path}:${property}:${offset}`);
    }
    const mirror = (node: DtNode): DtNode =>
      node.parent ? mirror(node.parent).ensureChild(node.name) : root.ensureChild('__local_fixups__');
    for (const { node, property, offset } of uses.filter(isLocal)) {
      const fixups = mirror(node);
      fixups.setCells(property, ...fixups.cells(property), offset);
    }
  }
}
