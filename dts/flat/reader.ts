import { type ByteString, cString } from '../../lib/bytes.ts';
import { readRecord } from '../../lib/record.ts';
import {
  type BlobHeader,
  NEWEST_VERSION,
  OLDEST_READABLE_VERSION,
  PROPERTY_HEADER,
  PROPERTY_HEADER_SIZE,
  paddedLength,
  RESERVATION,
  RESERVATION_SIZE,
  readHeader,
  TOKEN,
  TOKEN_SIZE,
} from '../blob.ts';
import type { Reservation } from '../node.ts';
import { fail } from './error.ts';
import { checkHeader } from './header.ts';

/** A node is its offset in the structure block. An edit moves every node that lies behind it. */
export type NodeOffset = number;

export const ROOT: NodeOffset = 0;

export interface FlatProperty {
  readonly name: ByteString;
  /** A view of the blob. */
  readonly value: Buffer;
  /** Of the value, from the start of the blob. */
  readonly offset: number;
}

export interface Token {
  readonly kind: number;
  readonly at: number;
  readonly next: number;
  /** That of the node that it opens, closes or belongs to, from 0 for the node where the walk began. */
  readonly depth: number;
}

/** Reads a blob where it lies, as firmware does: damage is noticed only by the search that meets it. */
export class FlatReader {
  #header: BlobHeader;

  constructor(readonly bytes: Buffer) {
    this.#header = readHeader(bytes);
  }

  get header(): BlobHeader {
    return this.#header;
  }

  protected reloadHeader(): void {
    this.#header = readHeader(this.bytes);
  }

  check(): void {
    checkHeader(this.header);
    if (this.header.version < OLDEST_READABLE_VERSION) fail('BADVERSION');
    if (this.header.totalSize > this.bytes.length) fail('TRUNCATED');
  }

  /** The tokens of a node and of all below it. */
  *walk(node: NodeOffset): Generator<Token> {
    this.check();
    const { structOffset, structSize, totalSize, version } = this.header;
    const block = this.bytes.subarray(structOffset, version < NEWEST_VERSION ? totalSize : structOffset + structSize);
    if (wordAt(block, node) !== TOKEN.beginNode) fail('BADOFFSET');
    let at = node;
    let depth = -1;
    do {
      const kind = wordAt(block, at);
      const next = tokenEnd(block, at, kind);
      if (next > block.length) fail('BADSTRUCTURE');
      if (kind === TOKEN.beginNode) depth++;
      yield { kind, at, next, depth };
      if (kind === TOKEN.endNode) depth--;
      at = next;
    } while (depth >= 0);
  }

  name(node: NodeOffset): ByteString {
    return cString(this.bytes.subarray(this.header.structOffset + node + TOKEN_SIZE));
  }

  /** `at` is that of a property token. */
  propertyAt(at: number): FlatProperty {
    const { structOffset, stringsOffset, stringsSize } = this.header;
    const start = structOffset + at;
    const nameOffset = stringsOffset + PROPERTY_HEADER.nameOffset.read(this.bytes, start);
    const nameEnd = this.bytes.indexOf(0, nameOffset);
    if (nameEnd < 0 || nameEnd >= stringsOffset + stringsSize) fail('BADOFFSET');
    const offset = start + PROPERTY_HEADER_SIZE;
    const value = this.bytes.subarray(offset, offset + PROPERTY_HEADER.length.read(this.bytes, start));
    return { name: this.bytes.toString('latin1', nameOffset, nameEnd), value, offset };
  }

  property(node: NodeOffset, name: ByteString): FlatProperty | undefined {
    for (const { kind, at } of this.walk(node)) {
      if (at === node || kind === TOKEN.nop) continue;
      if (kind !== TOKEN.property) break;
      const property = this.propertyAt(at);
      if (property.name === name) return property;
    }
    return undefined;
  }

  string(node: NodeOffset, name: ByteString): ByteString | undefined {
    const property = this.property(node, name);
    return property && cString(property.value);
  }

  /** Undefined unless the property is exactly one cell. */
  u32(node: NodeOffset, name: ByteString): number | undefined {
    const value = this.property(node, name)?.value;
    return value?.length === 4 ? value.readUInt32BE() : undefined;
  }

  *children(node: NodeOffset): Generator<NodeOffset> {
    for (const { kind, at, depth } of this.walk(node)) if (kind === TOKEN.beginNode && depth === 1) yield at;
  }

  *nodes(): Generator<NodeOffset> {
    for (const { kind, at } of this.walk(ROOT)) if (kind === TOKEN.beginNode) yield at;
  }

  /** The first child that has this name. A name without a unit address matches whatever the child's is. */
  child(node: NodeOffset, name: ByteString): NodeOffset | undefined {
    for (const child of this.children(node)) if (matchesName(this.name(child), name)) return child;
    return undefined;
  }

  /** The node at an absolute path, or at one that starts with an alias. */
  find(path: ByteString): NodeOffset {
    this.check();
    const [alias = '', ...names] = path.split('/');
    let base = '';
    if (!path.startsWith('/')) {
      const aliases = this.child(ROOT, 'aliases');
      if (aliases !== undefined && alias !== '') base = this.string(aliases, alias) ?? '';
      if (!base.startsWith('/')) fail('BADPATH');
    }
    let node = ROOT;
    for (const name of [...base.split('/'), ...names]) if (name) node = this.child(node, name) ?? fail('NOTFOUND');
    return node;
  }

  path(node: NodeOffset): ByteString {
    const ancestors: NodeOffset[] = [];
    for (const { kind, at, depth } of this.walk(ROOT)) {
      if (kind === TOKEN.beginNode) ancestors[depth] = at;
      if (at !== node) continue;
      return `/${Array.from(ancestors.slice(1, depth + 1), (ancestor) => this.name(ancestor)).join('/')}`;
    }
    return fail('BADOFFSET');
  }

  /** 0 for a node that has none. */
  phandle(node: NodeOffset): number {
    return this.u32(node, 'phandle') ?? this.u32(node, 'linux,phandle') ?? 0;
  }

  byPhandle(phandle: number): NodeOffset {
    for (const node of this.nodes()) if (this.phandle(node) === phandle) return node;
    return fail('NOTFOUND');
  }

  reservations(): Reservation[] {
    const { reservationsOffset, totalSize } = this.header;
    const found = [];
    for (let at = reservationsOffset; ; at += RESERVATION_SIZE) {
      if (at + RESERVATION_SIZE > Math.min(totalSize, this.bytes.length)) fail('TRUNCATED');
      const reservation = readRecord(RESERVATION, this.bytes, at);
      if (reservation.size === 0n) return found;
      found.push(reservation);
    }
  }
}

/** A search walks all the tokens before its goal, so the walk reads plain words, which is faster than a field. */
function wordAt(block: Buffer, at: number): number {
  if (at + TOKEN_SIZE > block.length) fail('BADSTRUCTURE');
  return block.readUInt32BE(at);
}

/** Where the token at `at` ends, with its name or value. */
function tokenEnd(block: Buffer, at: number, kind: number): number {
  switch (kind) {
    case TOKEN.beginNode: {
      const nul = block.indexOf(0, at + TOKEN_SIZE);
      if (nul < 0) fail('BADSTRUCTURE');
      return paddedLength(nul + 1);
    }
    case TOKEN.property:
      return at + PROPERTY_HEADER_SIZE + paddedLength(wordAt(block, at + PROPERTY_HEADER.length.offset));
    case TOKEN.endNode:
    case TOKEN.nop:
      return at + TOKEN_SIZE;
    default:
      return fail('BADSTRUCTURE');
  }
}

export function matchesName(actual: ByteString, wanted: ByteString): boolean {
  return actual === wanted || (!wanted.includes('@') && actual.startsWith(`${wanted}@`));
}
