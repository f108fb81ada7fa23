import { asBuffer, type ByteString, toBytes } from '../lib/bytes.ts';
import { BoardError } from '../lib/errors.ts';
import { alignUp, hex } from '../lib/numbers.ts';
import { type Devicetree, DtNode, type Reservation } from './node.ts';

export const BLOB_MAGIC = 0xd00dfeed;
export const HEADER_SIZE = 40;
export const RESERVATION_SIZE = 16;
export const TOKEN = { beginNode: 1, endNode: 2, property: 3, nop: 4, end: 9 } as const;

/** Far beyond any real tree, and well within the stack of code that walks one. */
export const MAX_DEPTH = 256;
const MAX_NAME_LENGTH = 1024;

/** The header's 32-bit words, in their order. */
export const HEADER_FIELDS = [
  'magic',
  'totalSize',
  'structOffset',
  'stringsOffset',
  'reservationsOffset',
  'version',
  'lastCompatibleVersion',
  'bootCpu',
  'stringsSize',
  'structSize',
] as const;

export type BlobHeader = Record<(typeof HEADER_FIELDS)[number], number>;

export function isBlob(bytes: Uint8Array): boolean {
  return bytes.length >= 4 && asBuffer(bytes).readUInt32BE(0) === BLOB_MAGIC;
}

/** The first `HEADER_SIZE` bytes as numbers, whether or not they make sense. */
export function readHeader(bytes: Uint8Array): BlobHeader {
  if (bytes.length < HEADER_SIZE) throw damaged(`its header is cut short at ${bytes.length} bytes`);
  const buffer = asBuffer(bytes);
  return Object.fromEntries(HEADER_FIELDS.map((field, index) => [field, buffer.readUInt32BE(index * 4)])) as BlobHeader;
}

/** Property values are views of `bytes`, not copies. Anything after the blob is ignored. */
export function readBlob(bytes: Uint8Array): Devicetree {
  if (!isBlob(bytes)) throw new BoardError('not a devicetree blob: it does not start with d00dfeed');
  const header = readHeader(bytes);
  const { version, totalSize } = header;
  if (version < 16 || header.lastCompatibleVersion > 17) {
    throw new BoardError(`devicetree blob version ${version} is not supported: only 16 and 17 are`);
  }
  if (totalSize > bytes.length) throw damaged(`it is cut short at ${bytes.length} of ${totalSize} bytes`);
  const blob = asBuffer(bytes).subarray(0, totalSize);
  const block = (name: string, offset: number, size = totalSize - offset): Buffer => {
    if (size < 0 || offset + size > totalSize) throw damaged(`its ${name} block lies outside it`);
    return blob.subarray(offset, offset + size);
  };
  const structure = block('structure', header.structOffset, version > 16 ? header.structSize : undefined);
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
    const size = block.readBigUInt64BE(at + 8);
    if (size === 0n) return reservations;
    reservations.push({ address: block.readBigUInt64BE(at), size });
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
  let at = 0;
  const word = (): number => {
    if (at + 4 > block.length) throw damaged('its structure block ends inside a node');
    at += 4;
    return block.readUInt32BE(at - 4);
  };
  const open: DtNode[] = [];
  for (;;) {
    const token = word();
    const node = open.at(-1);
    if (token === TOKEN.beginNode) {
      const child = new DtNode(readName(block, at));
      at = alignUp(at + child.name.length + 1, 4);
      if (open.push(node?.append(child) ?? child) > MAX_DEPTH) throw damaged(`nodes nest more than ${MAX_DEPTH} deep`);
    } else if (token === TOKEN.property && node) {
      const length = word();
      const name = readName(strings, word());
      if (at + length > block.length) throw damaged(`a property of ${node.path} runs past the structure block`);
      // Firmware finds neither the second property of a name nor one that follows a subnode.
      if (!node.has(name) && node.children.length === 0) node.setBytes(name, block.subarray(at, at + length));
      at = alignUp(at + length, 4);
    } else if (token === TOKEN.endNode && node) {
      open.pop();
      if (open.length === 0) return node;
    } else if (token !== TOKEN.nop) {
      throw damaged(`unexpected token 0x${hex(token)} at offset 0x${hex(at - 4)} of its structure block`);
    }
  }
}

/** A version 17 blob without free space, laid out as dtc does. */
export function writeBlob({ root, reservations, bootCpu }: Devicetree): Uint8Array {
  const { offsets, strings } = collectNames(root);
  const structOffset = HEADER_SIZE + (reservations.length + 1) * RESERVATION_SIZE;
  const structSize = nodeSize(root) + 4;
  const stringsOffset = structOffset + structSize;
  const blob = Buffer.alloc(stringsOffset + strings.length);
  const header: BlobHeader = {
    magic: BLOB_MAGIC,
    totalSize: blob.length,
    structOffset,
    stringsOffset,
    reservationsOffset: HEADER_SIZE,
    version: 17,
    lastCompatibleVersion: 16,
    bootCpu,
    stringsSize: strings.length,
    structSize,
  };
  let at = 0;
  const putWords = (...words: number[]): void => {
    for (const word of words) at = blob.writeUInt32BE(word, at);
  };
  const putPadded = (bytes: Uint8Array): void => {
    blob.set(bytes, at);
    at += alignUp(bytes.length, 4);
  };
  const putNode = (node: DtNode): void => {
    putWords(TOKEN.beginNode);
    putPadded(toBytes(`${node.name}\0`));
    for (const [name, value] of node.properties) {
      putWords(TOKEN.property, value.length, offsets.get(name) ?? 0);
      putPadded(value);
    }
    node.children.forEach(putNode);
    putWords(TOKEN.endNode);
  };
  putWords(...HEADER_FIELDS.map((field) => header[field]));
  for (const { address, size } of reservations) at = blob.writeBigUInt64BE(size, blob.writeBigUInt64BE(address, at));
  at = structOffset;
  putNode(root);
  putWords(TOKEN.end);
  blob.write(strings, at, 'latin1');
  return blob;
}

function nodeSize(node: DtNode): number {
  let size = 8 + alignUp(node.name.length + 1, 4);
  for (const value of node.properties.values()) size += 12 + alignUp(value.length, 4);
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
