// With `inline_data` a small file or directory lives in its inode: in the body, and then in an extended attribute.

import { toByteString } from '../../../../lib/bytes.ts';
import type { BoardError } from '../../../../lib/errors.ts';
import { alignUp } from '../../../../lib/numbers.ts';
import { u8, u16le, u32le } from '../../../../lib/record.ts';
import { damaged } from './errors.ts';
import type { Inode } from './inode.ts';

export const ATTRIBUTE_MAGIC = 0xea020000;

// The attributes in an inode are a header and a table. The table has entries from its start, each followed by its name,
// then a word of zeros, and the values from its end.
const HEADER = { magic: u32le(0) };
const HEADER_SIZE = 4;
const ENTRY = { nameLen: u8(0), nameIndex: u8(1), valueOffs: u16le(2), valueInum: u32le(4), valueSize: u32le(8) };
const ENTRY_SIZE = 16;
const END_MARK_SIZE = 4;
const ALIGNMENT = 4;
const SYSTEM_NAMESPACE = 7;

interface Attribute {
  readonly entry: Buffer;
  readonly value: Buffer;
  /** Whether it is `system.data`, which holds what inline data the inode's body has no room for. */
  readonly isData: boolean;
}

/** The inline data that follows the inode's body. Changes to it change the inode. */
export function inlineOverflow(inode: Inode): Buffer {
  return readAttributes(inode).find((attribute) => attribute.isData)?.value ?? Buffer.alloc(0);
}

/** Takes the inline data out of an inode that is about to get blocks, keeping its other attributes. */
export function dropInlineData(inode: Inode): void {
  if (!inode.has('inline')) return;
  const table = inode.attributeArea.subarray(HEADER_SIZE);
  const packed = Buffer.alloc(table.length);
  let at = 0;
  let valuesStart = packed.length;
  for (const { entry, value, isData } of readAttributes(inode)) {
    if (isData) continue;
    valuesStart -= alignUp(value.length, ALIGNMENT);
    if (at + entry.length + END_MARK_SIZE > valuesStart) throw badAttributes(inode);
    packed.set(entry, at);
    packed.set(value, valuesStart);
    if (value.length > 0) ENTRY.valueOffs.write(packed, valuesStart, at);
    at += entry.length;
  }
  table.set(packed);
  inode.setFlag('inline', false);
  inode.body.fill(0);
}

function readAttributes(inode: Inode): Attribute[] {
  const area = inode.attributeArea;
  if (area.length < HEADER_SIZE || HEADER.magic.read(area) !== ATTRIBUTE_MAGIC) return [];
  const table = area.subarray(HEADER_SIZE);
  const slice = (start: number, length: number): Buffer => {
    if (length > 0 && start + length > table.length) throw badAttributes(inode);
    return table.subarray(start, start + length);
  };
  const attributes: Attribute[] = [];
  let at = 0;
  while (slice(at, END_MARK_SIZE).readUInt32LE() !== 0) {
    const nameEnd = ENTRY_SIZE + ENTRY.nameLen.read(table, at);
    const entry = slice(at, alignUp(nameEnd, ALIGNMENT));
    const name = toByteString(entry.subarray(ENTRY_SIZE, nameEnd));
    // A value that has an inode of its own takes no room here.
    const size = ENTRY.valueInum.read(entry) === 0 ? ENTRY.valueSize.read(entry) : 0;
    const value = slice(ENTRY.valueOffs.read(entry), size);
    const isData = ENTRY.nameIndex.read(entry) === SYSTEM_NAMESPACE && name === 'data';
    attributes.push({ entry, value, isData });
    at += entry.length;
  }
  return attributes;
}

function badAttributes(inode: Inode): BoardError {
  return damaged(`the extended attributes of inode ${inode.number} do not fit in it`);
}
