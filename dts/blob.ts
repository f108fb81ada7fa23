import { asBuffer, type ByteString } from '../lib/bytes.ts';
import { BoardError } from '../lib/errors.ts';
import { alignUp, hex } from '../lib/numbers.ts';
import { big64be, readRecord, u32be, type Values, writeRecord } from '../lib/record.ts';
import { type Devicetree, DtNode, type Reservation } from './node.ts';

export const BLOB_MAGIC = 0xd00dfeed;

export const HEADER = {
  magic: u32be(0),
  totalSize: u32be(4),
  structOffset: u32be(8),
  stringsOffset: u32be(12),
  reservationsOffset: u32be(16),
  version: u32be(20),
  lastCompatibleVersion: u32be(24),
  bootCpu: u32be(28),
  stringsSize: u32be(32),
  structSize: u32be(36),
};
export const HEADER_SIZE = 40;
export type BlobHeader = Values<typeof HEADER>;

/** The version that is written, and the newest that is read. */
export const NEWEST_VERSION = 17;
/** Older blobs have another structure, which nothing has written since 2005. */
export const OLDEST_READABLE_VERSION = 16;

/** One of size 0 ends the list. */
export const RESERVATION = { address: big64be(0), size: big64be(8) };
export const RESERVATION_SIZE = 16;

/** The structure block is a series of words. A node's name, or a property's value, follows its token. */
export const TOKEN = { beginNode: 1, endNode: 2, property: 3, nop: 4, end: 9 } as const;
export const TOKEN_SIZE = 4;
/** `nameOffset` counts from the start of the strings block. */
export const PROPERTY_HEADER = { token: u32be(0), length: u32be(4), nameOffset: u32be(8) };
export const PROPERTY_HEADER_SIZE = 12;

/** With the padding that keeps the next token aligned. */
export function paddedLength(length: number): number {
  return alignUp(length, TOKEN_SIZE);
}

/** The token that begins a node, and its name. */
export function nodeHeaderSize(name: ByteString): number {
  return TOKEN_SIZE + paddedLength(name.length + 1);
}

/** Far beyond any real tree, and well within the stack of code that walks one. */
export const MAX_DEPTH = 256;
const MAX_NAME_LENGTH = 1024;

export function isBlob(bytes: Uint8Array): boolean {
  return bytes.length >= HEADER.magic.size && HEADER.magic.read(bytes) === BLOB_MAGIC;
}

/** The first `HEADER_SIZE` bytes as numbers, whether or not they make sense. */
export function readHeader(bytes: Uint8Array): BlobHeader {
  if (bytes.length < HEADER_SIZE) throw damaged(`its header is cut short at ${bytes.length} bytes`);
  return readRecord(HEADER, bytes);
}

/** Property values are views of `bytes`, not copies. Anything after the blob is ignored. */
export function readBlob(bytes: Uint8Array): Devicetree {
  if (!isBlob(bytes)) throw new BoardError('not a devicetree blob: it does not start with d00dfeed');
  const header = readHeader(bytes);
  const { version, totalSize } = header;
  if (version < OLDEST_READABLE_VERSION || header.lastCompatibleVersion > NEWEST_VERSION) {
    throw new BoardError(`devicetree blob version ${version} is not supported: only 16 and 17 are`);
  }
  if (totalSize > bytes.length) throw damaged(`it is cut short at ${bytes.length} of ${totalSize} bytes`);
  const blob = asBuffer(bytes).subarray(0, totalSize);
  const block = (name: string, offset: number, size = totalSize - offset): Buffer => {
    if (size < 0 || offset + size > totalSize) throw damaged(`its ${name} block lies outside it`);
    return blob.subarray(offset, offset + size);
  };
  const structSize = version >= NEWEST_VERSION ? header.structSize : undefined;
  const structure = block('structure', header.structOffset, structSize);
  return {
    root: readStructure(structure, block('strings', header.stringsOffset, header.stringsSize)),
    reservations: readReservations(block('reservation', header.reservationsOffset)),
    bootCpu: header.bootCpu,
  };
}

function damaged(cause: string): BoardError {
  return new BoardError(`damaged devicetree blob: ${cause}`);
}

function readReservations(block: Buffer): Reservation[] {
  const reservations = [];
  for (let at = 0; at + RESERVATION_SIZE <= block.length; at += RESERVATION_SIZE) {
    const reservation = readRecord(RESERVATION, block, at);
    if (reservation.size === 0n) return reservations;
    reservations.push(reservation);
  }
  throw damaged('its list of reservations has no end');
}

function readName(block: Buffer, offset: number): ByteString {
  const end = block.indexOf(0, offset);
  if (end < 0) throw damaged('a name lies outside its block');
  if (end - offset > MAX_NAME_LENGTH) throw damaged(`a name is longer than ${MAX_NAME_LENGTH} bytes`);
  return block.toString('latin1', offset, end);
}

function readStructure(block: Buffer, strings: Buffer): DtNode {
  const open: DtNode[] = [];
  let at = 0;
  // A large tree has tens of thousands of words, and a plain read of each is faster than a field.
  const wordAt = (offset: number): number => {
    if (offset + TOKEN_SIZE > block.length) throw damaged('its structure block ends inside a node');
    return block.readUInt32BE(offset);
  };
  for (;;) {
    const kind = wordAt(at);
    const node = open.at(-1);
    if (kind === TOKEN.beginNode) {
      const child = new DtNode(readName(block, at + TOKEN_SIZE));
      node?.append(child);
      open.push(child);
      if (open.length > MAX_DEPTH) throw damaged(`nodes nest more than ${MAX_DEPTH} deep`);
      at += nodeHeaderSize(child.name);
    } else if (kind === TOKEN.property && node) {
      const length = wordAt(at + PROPERTY_HEADER.length.offset);
      const name = readName(strings, wordAt(at + PROPERTY_HEADER.nameOffset.offset));
      at += PROPERTY_HEADER_SIZE;
      if (at + length > block.length) throw damaged(`a property of ${node.path} runs past the structure block`);
      // Firmware finds neither the second property of a name nor one that follows a subnode.
      if (!node.has(name) && node.children.length === 0) node.setBytes(name, block.subarray(at, at + length));
      at += paddedLength(length);
    } else if (kind === TOKEN.endNode && node) {
      open.pop();
      if (open.length === 0) return node;
      at += TOKEN_SIZE;
    } else if (kind === TOKEN.nop) {
      at += TOKEN_SIZE;
    } else {
      throw damaged(`unexpected token 0x${hex(kind)} at offset 0x${hex(at)} of its structure block`);
    }
  }
}

/** A version 17 blob without free space, laid out as dtc does. */
export function writeBlob({ root, reservations, bootCpu }: Devicetree): Uint8Array {
  const { offsets, strings } = collectNames(root);
  const structOffset = HEADER_SIZE + (reservations.length + 1) * RESERVATION_SIZE;
  const structSize = nodeSize(root) + TOKEN_SIZE;
  const stringsOffset = structOffset + structSize;
  const blob = Buffer.alloc(stringsOffset + strings.length);
  writeRecord(HEADER, blob, {
    magic: BLOB_MAGIC,
    totalSize: blob.length,
    structOffset,
    stringsOffset,
    reservationsOffset: HEADER_SIZE,
    version: NEWEST_VERSION,
    lastCompatibleVersion: OLDEST_READABLE_VERSION,
    bootCpu,
    stringsSize: strings.length,
    structSize,
  });
  for (const [index, reservation] of reservations.entries()) {
    writeRecord(RESERVATION, blob, reservation, HEADER_SIZE + index * RESERVATION_SIZE);
  }
  const rootEnd = writeNode(blob, structOffset, root, offsets);
  blob.writeUInt32BE(TOKEN.end, rootEnd);
  blob.write(strings, stringsOffset, 'latin1');
  return blob;
}

/** Writes into zeros, and returns where the node ends. */
function writeNode(blob: Buffer, start: number, node: DtNode, nameOffsets: ReadonlyMap<ByteString, number>): number {
  blob.writeUInt32BE(TOKEN.beginNode, start);
  blob.write(node.name, start + TOKEN_SIZE, 'latin1');
  let at = start + nodeHeaderSize(node.name);
  for (const [name, value] of node.properties) {
    writeProperty(blob, at, nameOffsets.get(name) ?? 0, value);
    at += PROPERTY_HEADER_SIZE + paddedLength(value.length);
  }
  for (const child of node.children) at = writeNode(blob, at, child, nameOffsets);
  blob.writeUInt32BE(TOKEN.endNode, at);
  return at + TOKEN_SIZE;
}

/** It leaves the padding as it finds it. */
export function writeProperty(blob: Uint8Array, at: number, nameOffset: number, value: Uint8Array): void {
  PROPERTY_HEADER.token.write(blob, TOKEN.property, at);
  PROPERTY_HEADER.length.write(blob, value.length, at);
  PROPERTY_HEADER.nameOffset.write(blob, nameOffset, at);
  blob.set(value, at + PROPERTY_HEADER_SIZE);
}

function nodeSize(node: DtNode): number {
  let size = nodeHeaderSize(node.name) + TOKEN_SIZE;
  for (const value of node.properties.values()) size += PROPERTY_HEADER_SIZE + paddedLength(value.length);
  for (const child of node.children) size += nodeSize(child);
  return size;
}

/** The strings block. A name that is the tail of an earlier one shares its bytes. */
function collectNames(root: DtNode): { offsets: Map<ByteString, number>; strings: ByteString } {
  const offsets = new Map<ByteString, number>();
  let strings = '';
  for (const name of new Set(root.descendants().flatMap((node) => [...node.properties.keys()]))) {
    const shared = strings.indexOf(`${name}\0`);
    offsets.set(name, shared < 0 ? strings.length : shared);
    if (shared < 0) strings += `${name}\0`;
  }
  return { offsets, strings };
}
