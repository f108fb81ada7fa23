import type { ByteString } from '../../lib/bytes.ts';

/** `&label` or `&{/path}` in a value. Every `position` is an offset into the preprocessed text. */
export interface Reference {
  readonly as: 'phandle' | 'path';
  readonly target: ByteString;
  readonly position: number;
}

export type ValuePart = ByteString | Reference;

/** What is deleted keeps its place, and returns there if it is defined again. That is the order that dtc gives. */
interface Entry {
  readonly name: ByteString;
  deleted: boolean;
}

export interface SourceProperty extends Entry {
  position: number;
  parts: ValuePart[];
}

export interface SourceNode extends Entry {
  readonly position: number;
  readonly labels: Entry[];
  readonly properties: SourceProperty[];
  readonly children: SourceNode[];
  omitIfUnreferenced: boolean;
}

export function newNode(name: ByteString, position: number): SourceNode {
  return { name, position, deleted: false, labels: [], properties: [], children: [], omitIfUnreferenced: false };
}

export function live<T extends Entry>(entries: T[]): T[] {
  return entries.filter((entry) => !entry.deleted);
}

export function named<T extends Entry>(entries: T[], name: ByteString): T | undefined {
  return entries.find((entry) => entry.name === name && !entry.deleted);
}

export function addLabel(node: SourceNode, name: string): void {
  const known = node.labels.find((label) => label.name === name);
  if (known) known.deleted = false;
  else node.labels.unshift({ name, deleted: false });
}

export function deleteNode(node: SourceNode): void {
  for (const entry of [node, ...node.labels, ...node.properties]) entry.deleted = true;
  node.children.forEach(deleteNode);
}

/** Applies a later definition of a node to the earlier one. */
export function mergeNode(node: SourceNode, update: SourceNode): void {
  node.deleted = false;
  for (const label of update.labels) addLabel(node, label.name);
  for (const property of update.properties) {
    const known = node.properties.find(({ name }) => name === property.name);
    if (known) Object.assign(known, property);
    else if (!property.deleted) node.properties.push(property);
  }
  for (const child of update.children) {
    const known = node.children.find(({ name }) => name === child.name);
    if (known && child.deleted) deleteNode(known);
    else if (known) mergeNode(known, child);
    else if (!child.deleted) node.children.push(child);
  }
}

function findLabel(node: SourceNode, label: string): SourceNode | undefined {
  if (named(node.labels, label)) return node;
  for (const child of node.children) {
    const found = child.deleted ? undefined : findLabel(child, label);
    if (found) return found;
  }
  return undefined;
}

/** `target` is a label, a path, or a label with a path below it. */
export function findTarget(
  root: SourceNode,
  target: ByteString,
  byLabel = (label: string) => findLabel(root, label),
): SourceNode | undefined {
  const [label, ...names] = target.split('/');
  let node = label ? byLabel(label) : root;
  for (const name of names) if (name && node) node = named(node.children, name);
  return node;
}

export function describeMissing(target: ByteString): string {
  return target.includes('/') ? `there is no node ${target}` : `no node has the label '${target}'`;
}
