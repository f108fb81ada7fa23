import { asBuffer, type ByteString, isFilledWith, toByteString } from '../../../lib/bytes.ts';
import { crc32 } from '../../../lib/crc32.ts';
import { BoardError } from '../../../lib/errors.ts';

// UBI's structures on flash, version 1. Numbers are big-endian, and each structure ends in its CRC.

export const HEADER_SIZE = 64;
export const RECORD_SIZE = 172;
export const MAX_VOLUMES = 128;
export const MAX_NAME_LENGTH = 127;
export const LAYOUT_VOLUME_ID = 0x7fffefff;
export const LAYOUT_COPIES = 2;
export const VOLUME_FLAG = { AUTORESIZE: 1, SKIP_CHECK: 2 } as const;
/** What an implementation that does not know an internal volume should do with it. */
export const COMPAT = { DELETE: 1, PRESERVE: 4, REJECT: 5 } as const;

const VERSION = 1;
const EC_MAGIC = 'UBI#';
const VID_MAGIC = 'UBI!';
const MAX_ERASE_COUNT = 0x7fffffff;
const MAX_SEQUENCE = 2 ** 52;
const TYPES = [undefined, 'dynamic', 'static'] as const;

export type VolumeType = 'dynamic' | 'static';

/** At the start of every erase block. */
export interface EcHeader {
  readonly eraseCount: number;
  readonly vidOffset: number;
  readonly dataOffset: number;
  readonly imageSequence: number;
}

/** In a block that holds a logical block of a volume. */
export interface VidHeader {
  readonly type: VolumeType;
  /** The data replaces an older copy, which counts unless `dataCrc` holds. */
  readonly copy: boolean;
  readonly compat: number;
  readonly volumeId: number;
  readonly leb: number;
  readonly dataSize: number;
  readonly usedLebs: number;
  readonly dataPad: number;
  readonly dataCrc: number;
  readonly sequence: number;
}

/** A row of the volume table. */
export interface VolumeRecord {
  readonly name: ByteString;
  readonly type: VolumeType;
  readonly reservedPebs: number;
  readonly alignment: number;
  readonly dataPad: number;
  /** Set while the volume is being rewritten. */
  readonly updateMarker: boolean;
  readonly flags: number;
}

/** CRC-32 without the final inversion. */
export const ubiCrc = (bytes: Uint8Array): number => ~crc32(bytes) >>> 0;

function sealed(bytes: Buffer): Buffer {
  bytes.writeUInt32BE(ubiCrc(bytes.subarray(0, -4)), bytes.length - 4);
  return bytes;
}

const isWhole = (bytes: Buffer): boolean => bytes.readUInt32BE(bytes.length - 4) === ubiCrc(bytes.subarray(0, -4));

function newHeader(magic: string): Buffer {
  const bytes = Buffer.alloc(HEADER_SIZE);
  bytes.write(magic);
  bytes[magic.length] = VERSION;
  return bytes;
}

function isHeader(bytes: Buffer, magic: string): boolean {
  if (toByteString(bytes.subarray(0, magic.length)) !== magic || !isWhole(bytes)) return false;
  if (bytes[magic.length] === VERSION) return true;
  throw new BoardError(`the image has UBI version ${bytes[magic.length]}, and only ${VERSION} is known`);
}

export function encodeEcHeader({ eraseCount, vidOffset, dataOffset, imageSequence }: EcHeader): Uint8Array {
  const bytes = newHeader(EC_MAGIC);
  bytes.writeUInt32BE(Math.min(eraseCount, MAX_ERASE_COUNT), 12);
  bytes.writeUInt32BE(vidOffset, 16);
  bytes.writeUInt32BE(dataOffset, 20);
  bytes.writeUInt32BE(imageSequence, 24);
  return sealed(bytes);
}

/** Undefined if it is damaged or absent. One that is whole but makes no sense is an error. */
export function decodeEcHeader(bytes: Buffer): EcHeader | undefined {
  if (!isHeader(bytes, EC_MAGIC)) return undefined;
  const eraseCount = Number(bytes.readBigUInt64BE(8));
  if (eraseCount > MAX_ERASE_COUNT) throw new BoardError(`bad erase counter ${eraseCount}`);
  const at = (offset: number): number => bytes.readUInt32BE(offset);
  return { eraseCount, vidOffset: at(16), dataOffset: at(20), imageSequence: at(24) };
}

export function encodeVidHeader(header: VidHeader): Uint8Array {
  const bytes = newHeader(VID_MAGIC);
  bytes.set([TYPES.indexOf(header.type), Number(header.copy), header.compat], 5);
  const { volumeId, leb, dataSize, usedLebs, dataPad, dataCrc } = header;
  for (const [index, word] of [volumeId, leb, 0, dataSize, usedLebs, dataPad, dataCrc].entries()) {
    bytes.writeUInt32BE(word, 8 + 4 * index);
  }
  bytes.writeBigUInt64BE(BigInt(header.sequence), 40);
  return sealed(bytes);
}

/** As `decodeEcHeader`. */
export function decodeVidHeader(bytes: Buffer, lebSize: number): VidHeader | undefined {
  if (!isHeader(bytes, VID_MAGIC)) return undefined;
  const at = (offset: number): number => bytes.readUInt32BE(offset);
  const type = TYPES[bytes.readUInt8(5)];
  const fields = {
    ...{ copy: bytes[6] === 1, compat: bytes.readUInt8(7), volumeId: at(8), leb: at(12), dataSize: at(20) },
    ...{ usedLebs: at(24), dataPad: at(28), dataCrc: at(32), sequence: Number(bytes.readBigUInt64BE(40)) },
  };
  const fits = fields.dataSize + fields.dataPad <= lebSize && fields.sequence <= MAX_SEQUENCE;
  const known = fields.volumeId < MAX_VOLUMES || fields.volumeId >= LAYOUT_VOLUME_ID;
  if (!type || !fits || !known || (type === 'static' && fields.leb >= fields.usedLebs)) {
    throw new BoardError(`bad VID header of LEB ${fields.volumeId}:${fields.leb}`);
  }
  return { type, ...fields };
}

/** `records` has a place for each volume that the table can hold. */
export function encodeTable(records: readonly (VolumeRecord | undefined)[]): Uint8Array {
  const table = Buffer.alloc(records.length * RECORD_SIZE);
  for (const [id, record] of records.entries()) {
    const bytes = table.subarray(id * RECORD_SIZE, (id + 1) * RECORD_SIZE);
    if (record) {
      bytes.writeUInt32BE(record.reservedPebs, 0);
      bytes.writeUInt32BE(record.alignment, 4);
      bytes.writeUInt32BE(record.dataPad, 8);
      bytes.set([TYPES.indexOf(record.type), Number(record.updateMarker), 0, record.name.length], 12);
      bytes.write(record.name, 16, 'latin1');
      bytes[144] = record.flags;
    }
    sealed(bytes);
  }
  return table;
}

/** Undefined if any of it is damaged or makes no sense. */
export function decodeTable(table: Uint8Array, lebSize: number): (VolumeRecord | undefined)[] | undefined {
  const records: (VolumeRecord | undefined)[] = [];
  for (let offset = 0; offset < table.length; offset += RECORD_SIZE) {
    const bytes = asBuffer(table.subarray(offset, offset + RECORD_SIZE));
    if (!isWhole(bytes)) return undefined;
    const unused = isFilledWith(bytes.subarray(0, -4), 0);
    const record = unused ? undefined : decodeRecord(bytes, lebSize);
    if (!unused && (!record || records.some((other) => other?.name === record.name))) return undefined;
    records.push(record);
  }
  return records;
}

function decodeRecord(bytes: Buffer, lebSize: number): VolumeRecord | undefined {
  const [reservedPebs, alignment, dataPad] = [bytes.readUInt32BE(0), bytes.readUInt32BE(4), bytes.readUInt32BE(8)];
  const type = TYPES[bytes.readUInt8(12)];
  const nameLength = bytes.readUInt16BE(14);
  const name = toByteString(bytes.subarray(16, 16 + nameLength));
  const named = nameLength > 0 && nameLength <= MAX_NAME_LENGTH && !name.includes('\0');
  if (!type || !named || reservedPebs === 0 || alignment > lebSize || dataPad !== lebSize % alignment) return undefined;
  return { name, type, reservedPebs, alignment, dataPad, updateMarker: bytes[13] !== 0, flags: bytes.readUInt8(144) };
}
