import { asBuffer, type ByteString, toByteString } from '../lib/bytes.ts';
import type { FlatEditor } from './flat/editor.ts';
import { fail, ifFound } from './flat/error.ts';
import { type FlatReader, matchesName, type NodeOffset, ROOT } from './flat/reader.ts';
import type { DtNode } from './node.ts';

const UNRESOLVED = 0xffffffff;
const PHANDLE_NAMES = ['phandle', 'linux,phandle'];

/** A cell of the overlay that holds a phandle. */
interface Cell {
  readonly node: DtNode;
  readonly property: ByteString;
  readonly offset: number;
}

/**
 * Applies a compiled overlay to a blob, in place and with the results of libfdt.
 * It throws an `FdtError`, and may then leave the blob half changed.
 */
export function applyOverlay(base: FlatEditor, overlayRoot: DtNode): void {
  const overlay = overlayRoot.clone();
  const localCells = [...ownPhandles(overlay), ...listedCells(overlay, child(overlay, '__local_fixups__'))];
  moveAbove(base, localCells);
  resolveLabels(base, overlay);
  const fragments = overlay.children.flatMap((fragment) => {
    const content = child(fragment, '__overlay__');
    return content ? [{ fragment, content }] : [];
  });
  for (const { fragment, content } of fragments) {
    // A target that is missing now may be added by an earlier fragment.
    const target = ifFound(() => findTarget(base, fragment));
    if (target !== undefined) keepBasePhandles(base, target, content, localCells);
  }
  for (const { fragment, content } of fragments) merge(base, findTarget(base, fragment), content);
  exportSymbols(base, overlay);
}

function child(node: DtNode, name: ByteString): DtNode | undefined {
  return node.children.find((candidate) => matchesName(candidate.name, name));
}

function readCell({ node, property, offset }: Cell): number {
  return asBuffer(node.bytes(property) ?? fail('BADOVERLAY')).readUInt32BE(offset);
}

function writeCell({ node, property, offset }: Cell, phandle: number): void {
  const value = Buffer.from(node.bytes(property) ?? fail('NOTFOUND'));
  if (offset + 4 > value.length) fail('NOSPACE');
  value.writeUInt32BE(phandle, offset);
  node.setBytes(property, value);
}

function* ownPhandles(overlay: DtNode): Generator<Cell> {
  for (const node of overlay.descendants()) {
    for (const property of PHANDLE_NAMES.filter((name) => node.has(name))) {
      if (node.bytes(property)?.length !== 4) fail('BADPHANDLE');
      yield { node, property, offset: 0 };
    }
  }
}

/** `list` mirrors `node`, and gives for each property the offsets of its references to the overlay's own nodes. */
function* listedCells(node: DtNode, list: DtNode | undefined): Generator<Cell> {
  if (!list) return;
  for (const [property, offsets] of list.properties) {
    const length = node.bytes(property)?.length;
    if (length === undefined || offsets.length % 4) fail('BADOVERLAY');
    for (const offset of list.cells(property)) {
      if (offset + 4 > length) fail('BADOVERLAY');
      yield { node, property, offset };
    }
  }
  for (const below of list.children) yield* listedCells(child(node, below.name) ?? fail('BADOVERLAY'), below);
}

/** Renumbers the overlay's phandles so that none is also one of the base. */
function moveAbove(base: FlatReader, cells: Cell[]): void {
  let highest = 0;
  for (const node of base.nodes()) highest = Math.max(highest, base.phandle(node));
  for (const cell of cells) {
    const phandle = readCell(cell) + highest;
    if (phandle >= UNRESOLVED) fail('NOPHANDLES');
    writeCell(cell, phandle);
  }
}

/** Fills in the references to labels of the base, which `__fixups__` lists as `path:property:offset`. */
function resolveLabels(base: FlatReader, overlay: DtNode): void {
  const fixups = child(overlay, '__fixups__');
  if (!fixups) return;
  for (const [label, uses] of fixups.properties) {
    const symbols = base.child(ROOT, '__symbols__') ?? fail('BADOFFSET');
    const labelled = base.find(base.string(symbols, label) ?? fail('NOTFOUND'));
    const phandle = base.phandle(labelled);
    if (phandle === 0) fail('NOTFOUND');
    if (uses.at(-1) !== 0) fail('BADOVERLAY');
    for (const use of fixups.strings(label)) {
      const [, path = '', property = '', offset] = /^([^:]+):([^:]+):(\d+)$/.exec(use) ?? fail('BADOVERLAY');
      writeCell({ node: overlay.find(path) ?? fail('BADOVERLAY'), property, offset: Number(offset) }, phandle);
    }
  }
}

function findTarget(base: FlatReader, fragment: DtNode): NodeOffset {
  const phandle = fragment.u32('target');
  if (fragment.has('target') && (fragment.bytes('target')?.length !== 4 || phandle === UNRESOLVED)) fail('BADPHANDLE');
  return phandle ? base.byPhandle(phandle) : base.find(fragment.string('target-path') ?? fail('BADOVERLAY'));
}

/** Where both trees give a node a phandle, the base's wins, since the rest of the base refers to it. */
function keepBasePhandles(base: FlatReader, target: NodeOffset, content: DtNode, localCells: Cell[]): void {
  const kept = base.phandle(target);
  const dropped = content.u32('phandle') ?? content.u32('linux,phandle');
  if (kept && dropped) {
    for (const cell of localCells) {
      if (readCell(cell) === dropped) writeCell(cell, kept);
    }
  }
  for (const below of content.children) {
    const existing = base.child(target, below.name);
    if (existing !== undefined) keepBasePhandles(base, existing, below, localCells);
  }
}

function merge(base: FlatEditor, target: NodeOffset, content: DtNode): void {
  for (const [name, value] of content.properties) base.setProperty(target, name, value);
  for (const below of content.children) merge(base, base.ensureNode(target, below.name), below);
}

/** Adds the overlay's labels to the base, so that later overlays can refer to them. */
function exportSymbols(base: FlatEditor, overlay: DtNode): void {
  const symbols = child(overlay, '__symbols__');
  if (!symbols) return;
  const baseSymbols = base.ensureNode(ROOT, '__symbols__');
  for (const [label, value] of symbols.properties) {
    const path = /^(\/[^\0]*)\0$/.exec(toByteString(value))?.[1] ?? fail('BADVALUE');
    const [, fragmentName, marker, ...names] = path.split('/');
    if (marker !== '__overlay__') continue;
    const fragment = child(overlay, fragmentName ?? '');
    if (!fragment || !child(fragment, marker)) fail('BADOVERLAY');
    const target = findTarget(base, fragment);
    const targetPath = fragment.u32('target') ? base.path(target) : fragment.string('target-path');
    base.setString(baseSymbols, label, `${targetPath === '/' ? '' : targetPath}/${names.join('/')}`);
  }
}
