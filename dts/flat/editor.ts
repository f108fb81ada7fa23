import { type ByteString, toBytes } from '../../lib/bytes.ts';
import { writeRecord } from '../../lib/record.ts';
import {
  type BlobHeader,
  HEADER_SIZE,
  NEWEST_VERSION,
  nodeHeaderSize,
  PROPERTY_HEADER,
  PROPERTY_HEADER_SIZE,
  paddedLength,
  RESERVATION,
  RESERVATION_SIZE,
  TOKEN,
  TOKEN_SIZE,
  writeProperty,
} from '../blob.ts';
import type { Reservation } from '../node.ts';
import { fail } from './error.ts';
import { MAX_BLOB_SIZE, updateHeader, usedSize } from './header.ts';
import { FlatReader, type NodeOffset, ROOT } from './reader.ts';

/**
 * Edits a blob in place, with the layout that libfdt gives: what is new goes first in its node, names stay in the
 * strings block for good, and the blob never grows past its `totalSize`.
 */
export class FlatEditor extends FlatReader {
  setProperty(node: NodeOffset, name: ByteString, value: Uint8Array): void {
    this.#checkEditable();
    const old = this.property(node, name);
    const padded = paddedLength(value.length);
    if (old) {
      this.#resizeStructure(old.offset, paddedLength(old.value.length), padded);
      PROPERTY_HEADER.length.write(this.bytes, value.length, old.offset - PROPERTY_HEADER_SIZE);
      this.bytes.set(value, old.offset);
      return;
    }
    const { structOffset, stringsOffset, stringsSize } = this.header;
    const entry = toBytes(`${name}\0`);
    let nameOffset = this.bytes.subarray(stringsOffset, stringsOffset + stringsSize).indexOf(entry);
    this.#needRoom(PROPERTY_HEADER_SIZE + padded + (nameOffset < 0 ? entry.length : 0));
    if (nameOffset < 0) {
      nameOffset = stringsSize;
      this.bytes.set(entry, stringsOffset + stringsSize);
      this.setHeader({ stringsSize: stringsSize + entry.length });
    }
    const at = structOffset + node + nodeHeaderSize(this.name(node));
    this.#resizeStructure(at, 0, PROPERTY_HEADER_SIZE + padded);
    writeProperty(this.bytes, at, nameOffset, value);
  }

  setString(node: NodeOffset, name: ByteString, text: ByteString): void {
    this.setProperty(node, name, toBytes(`${text}\0`));
  }

  deleteProperty(node: NodeOffset, name: ByteString): void {
    this.#checkEditable();
    const { offset, value } = this.property(node, name) ?? fail('NOTFOUND');
    this.#resizeStructure(offset - PROPERTY_HEADER_SIZE, PROPERTY_HEADER_SIZE + paddedLength(value.length), 0);
  }

  addNode(parent: NodeOffset, name: ByteString): NodeOffset {
    this.#checkEditable();
    if (this.child(parent, name) !== undefined) fail('EXISTS');
    const node = this.children(parent).next().value ?? this.#end(parent) - TOKEN_SIZE;
    const at = this.header.structOffset + node;
    const size = nodeHeaderSize(name);
    this.#resizeStructure(at, 0, size + TOKEN_SIZE);
    this.bytes.fill(0, at, at + size);
    this.bytes.writeUInt32BE(TOKEN.beginNode, at);
    this.bytes.write(name, at + TOKEN_SIZE, 'latin1');
    this.bytes.writeUInt32BE(TOKEN.endNode, at + size);
    return node;
  }

  ensureNode(parent: NodeOffset, name: ByteString): NodeOffset {
    return this.child(parent, name) ?? this.addNode(parent, name);
  }

  deleteNode(node: NodeOffset): void {
    this.#checkEditable();
    this.#resizeStructure(this.header.structOffset + node, this.#end(node) - node, 0);
  }

  addReservation(reservation: Reservation): void {
    this.#checkEditable();
    const at = this.#resizeReservations(this.reservations().length, 0, RESERVATION_SIZE);
    writeRecord(RESERVATION, this.bytes, reservation, at);
  }

  deleteReservation(index: number): void {
    this.#checkEditable();
    if (index >= this.reservations().length) fail('NOTFOUND');
    this.#resizeReservations(index, RESERVATION_SIZE, 0);
  }

  setHeader(changes: Partial<BlobHeader>): void {
    updateHeader(this.bytes, changes);
    this.reloadHeader();
  }

  /** A copy that can be edited in `totalSize` bytes. It may be shorter than that: the rest is free space. */
  reopened(totalSize: number): Buffer {
    this.check();
    const inOrder = this.#blocksAreInOrder();
    const copy = inOrder ? Buffer.from(this.bytes.subarray(0, this.header.totalSize)) : this.packed();
    if (copy.length > totalSize || totalSize > MAX_BLOB_SIZE) fail('NOSPACE');
    updateHeader(copy, { totalSize, version: NEWEST_VERSION, structSize: this.#structSize() });
    return copy;
  }

  /** A copy with its blocks side by side, and no free space. */
  packed(): Buffer {
    this.check();
    const { header } = this;
    const block = (offset: number, size: number): Buffer => this.bytes.subarray(offset, offset + size);
    const reservations = block(header.reservationsOffset, this.#reservationsSize());
    const structure = block(header.structOffset, this.#structSize());
    const strings = block(header.stringsOffset, header.stringsSize);
    const copy = Buffer.concat([block(0, HEADER_SIZE), reservations, structure, strings]);
    updateHeader(copy, {
      totalSize: copy.length,
      reservationsOffset: HEADER_SIZE,
      structOffset: HEADER_SIZE + reservations.length,
      stringsOffset: copy.length - strings.length,
    });
    return copy;
  }

  #end(node: NodeOffset): number {
    let end = node;
    for (const { next } of this.walk(node)) end = next;
    return end;
  }

  #reservationsSize(): number {
    return (this.reservations().length + 1) * RESERVATION_SIZE;
  }

  #structSize(): number {
    return this.header.version < NEWEST_VERSION ? this.#end(ROOT) + TOKEN_SIZE : this.header.structSize;
  }

  #blocksAreInOrder(): boolean {
    const { reservationsOffset, structOffset, stringsOffset } = this.header;
    return (
      reservationsOffset + this.#reservationsSize() <= structOffset &&
      structOffset + this.#structSize() <= stringsOffset
    );
  }

  #checkEditable(): void {
    this.check();
    if (this.header.version < NEWEST_VERSION) fail('BADVERSION');
    if (!this.#blocksAreInOrder()) fail('BADLAYOUT');
  }

  #needRoom(size: number): void {
    if (usedSize(this.header) + size > this.header.totalSize) fail('NOSPACE');
  }

  /** Moves all that follows the `oldSize` bytes at `at`, so that `newSize` bytes fit there. Returns how far. */
  #splice(at: number, oldSize: number, newSize: number): number {
    this.#needRoom(newSize - oldSize);
    this.bytes.copyWithin(at + newSize, at + oldSize, usedSize(this.header));
    return newSize - oldSize;
  }

  #resizeStructure(at: number, oldSize: number, newSize: number): void {
    const { structSize, stringsOffset } = this.header;
    const growth = this.#splice(at, oldSize, newSize);
    this.setHeader({ structSize: structSize + growth, stringsOffset: stringsOffset + growth });
  }

  #resizeReservations(index: number, oldSize: number, newSize: number): number {
    const { reservationsOffset, structOffset, stringsOffset } = this.header;
    const at = reservationsOffset + index * RESERVATION_SIZE;
    const growth = this.#splice(at, oldSize, newSize);
    this.setHeader({ structOffset: structOffset + growth, stringsOffset: stringsOffset + growth });
    return at;
  }
}
