import { toByteString } from '../../../../lib/bytes.ts';
import { alignUp } from '../../../../lib/numbers.ts';
import { damaged } from './errors.ts';
import type { Inode } from './inode.ts';

export const ATTRIBUTE_MAGIC = 0xea020000;
const ENTRY = { nameLength: 0, namespace: 1, valueOffset: 2, valueInode: 4, valueSize: 8, name: 16 } as const;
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
  const table = inode.attributeArea.subarray(4);
  const packed = Buffer.alloc(table.length);
  let [at, valuesStart] = [0, packed.length];
  for (const { entry, value } of readAttributes(inode).filter((attribute) => !attribute.isData)) {
    valuesStart -= alignUp(value.length, 4);
    if (at + entry.length + 4 > valuesStart) throw badAttributes(inode);
    packed.set(entry, at);
    packed.set(value, valuesStart);
    if (value.length > 0) packed.writeUInt16LE(valuesStart, at + ENTRY.valueOffset);
    at += entry.length;
  }
  table.set(packed);
  inode.setFlag('inline', false);
  inode.body.fill(0);
}

function readAttributes(inode: Inode): Attribute[] {
  const area = inode.attributeArea;
  if (area.length < 4 || area.readUInt32LE(0) !== ATTRIBUTE_MAGIC) return [];
  const table = area.subarray(4);
  const slice = (start: number, length: number): Buffer => {
    if (length > 0 && start + length > table.length) throw badAttributes(inode);
    return table.subarray(start, start + length);
  };
  const attributes: Attribute[] = [];
  for (let at = 0; slice(at, 4).readUInt32LE(0) !== 0; ) {
    const nameLength = table.readUInt8(at + ENTRY.nameLength);
    const entry = slice(at, alignUp(ENTRY.name + nameLength, 4));
    const name = toByteString(entry.subarray(ENTRY.name, ENTRY.name + nameLength));
    const size = entry.readUInt32LE(ENTRY.valueInode) === 0 ? entry.readUInt32LE(ENTRY.valueSize) : 0;
    const value = slice(entry.readUInt16LE(ENTRY.valueOffset), size);
    attributes.push({ entry, value, isData: entry[ENTRY.namespace] === SYSTEM_NAMESPACE && name === 'data' });
    at += entry.length;
  }
  return attributes;
}

function badAttributes(inode: Inode): Error {
  return damaged(`the extended attributes of inode ${inode.number} do not fit in it`);
}
