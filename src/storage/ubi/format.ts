// UBI's structures on flash, version 1, with the field names of Linux's ubi-media.h. Each ends in its CRC.
import { type ByteString, isFilledWith } from '../../../lib/bytes.ts';
import { crc32 } from '../../../lib/crc32.ts';
import { BoardError } from '../../../lib/errors.ts';
import { newRecord, readRecord, text, u8, u16be, u32be, u64be } from '../../../lib/record.ts';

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
/** `UBI#` and `UBI!`. */
const EC_MAGIC = 0x55424923;
const VID_MAGIC = 0x55424921;
const MAX_ERASE_COUNT = 0x7fffffff;
const MAX_SEQUENCE = 2 ** 52;
const CRC_SIZE = 4;
/** By their numbers on flash. */
const TYPES = [undefined, 'dynamic', 'static'] as const;

/** How both headers begin. */
const HEADER = { magic: u32be(0), version: u8(4) };

const EC_HEADER = {
  ...HEADER,
  ec: u64be(8),
  vidHdrOffset: u32be(16),
  dataOffset: u32be(20),
  imageSeq: u32be(24),
};

const VID_HEADER = {
  ...HEADER,
  volType: u8(5),
  copyFlag: u8(6),
  compat: u8(7),
  volId: u32be(8),
  lnum: u32be(12),
  dataSize: u32be(20),
  usedEbs: u32be(24),
  dataPad: u32be(28),
  dataCrc: u32be(32),
  sqnum: u64be(40),
};

const TABLE_RECORD = {
  reservedPebs: u32be(0),
  alignment: u32be(4),
  dataPad: u32be(8),
  volType: u8(12),
  updMarker: u8(13),
  nameLen: u16be(14),
  name: text(16, MAX_NAME_LENGTH + 1),
  flags: u8(144),
};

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
  /** The data replaces an older copy of the LEB. If it does not have `dataCrc`, the older copy still counts. */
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

/** It has a place for each volume number that the device can have. */
export type VolumeTable = readonly (VolumeRecord | undefined)[];

/** CRC-32 without the final inversion. */
export const ubiCrc = (bytes: Uint8Array): number => ~crc32(bytes) >>> 0;

export const isVolumeName = (name: ByteString): boolean => name.length > 0 && name.length <= MAX_NAME_LENGTH;

const withoutCrc = (structure: Buffer): Buffer => structure.subarray(0, -CRC_SIZE);
const crcPlace = (structure: Buffer): Buffer => structure.subarray(-CRC_SIZE);

function sealed(structure: Buffer): Buffer {
  crcPlace(structure).writeUInt32BE(ubiCrc(withoutCrc(structure)));
  return structure;
}

function isWhole(structure: Buffer): boolean {
  return crcPlace(structure).readUInt32BE() === ubiCrc(withoutCrc(structure));
}

function isHeader(bytes: Buffer, magic: number): boolean {
  if (HEADER.magic.read(bytes) !== magic || !isWhole(bytes)) return false;
  const version = HEADER.version.read(bytes);
  if (version !== VERSION) throw new BoardError(`the image has UBI version ${version}, and only ${VERSION} is known`);
  return true;
}

export function encodeEcHeader(header: EcHeader): Uint8Array {
  const bytes = newRecord(EC_HEADER, HEADER_SIZE, {
    magic: EC_MAGIC,
    version: VERSION,
    ec: Math.min(header.eraseCount, MAX_ERASE_COUNT),
    vidHdrOffset: header.vidOffset,
    dataOffset: header.dataOffset,
    imageSeq: header.imageSequence,
  });
  return sealed(bytes);
}

/** Undefined if it is damaged or absent. One that is whole but makes no sense is an error. */
export function decodeEcHeader(bytes: Buffer): EcHeader | undefined {
  if (!isHeader(bytes, EC_MAGIC)) return undefined;
  const eraseCount = EC_HEADER.ec.read(bytes);
  if (eraseCount > MAX_ERASE_COUNT) throw new BoardError(`bad erase counter ${eraseCount}`);
  return {
    eraseCount,
    vidOffset: EC_HEADER.vidHdrOffset.read(bytes),
    dataOffset: EC_HEADER.dataOffset.read(bytes),
    imageSequence: EC_HEADER.imageSeq.read(bytes),
  };
}

export function encodeVidHeader(header: VidHeader): Uint8Array {
  const bytes = newRecord(VID_HEADER, HEADER_SIZE, {
    magic: VID_MAGIC,
    version: VERSION,
    volType: TYPES.indexOf(header.type),
    copyFlag: header.copy ? 1 : 0,
    compat: header.compat,
    volId: header.volumeId,
    lnum: header.leb,
    dataSize: header.dataSize,
    usedEbs: header.usedLebs,
    dataPad: header.dataPad,
    dataCrc: header.dataCrc,
    sqnum: header.sequence,
  });
  return sealed(bytes);
}

/** As `decodeEcHeader`. */
export function decodeVidHeader(bytes: Buffer, lebSize: number): VidHeader | undefined {
  if (!isHeader(bytes, VID_MAGIC)) return undefined;
  const fields = readRecord(VID_HEADER, bytes);
  const type = TYPES[fields.volType];
  const fits = fields.dataSize + fields.dataPad <= lebSize && fields.sqnum <= MAX_SEQUENCE;
  const known = fields.volId < MAX_VOLUMES || fields.volId >= LAYOUT_VOLUME_ID;
  const pastItsVolume = type === 'static' && fields.lnum >= fields.usedEbs;
  if (!type || !fits || !known || pastItsVolume) {
    throw new BoardError(`bad VID header of LEB ${fields.volId}:${fields.lnum}`);
  }
  return {
    type,
    copy: fields.copyFlag === 1,
    compat: fields.compat,
    volumeId: fields.volId,
    leb: fields.lnum,
    dataSize: fields.dataSize,
    usedLebs: fields.usedEbs,
    dataPad: fields.dataPad,
    dataCrc: fields.dataCrc,
    sequence: fields.sqnum,
  };
}

export function encodeTable(records: VolumeTable): Uint8Array {
  return Buffer.concat(records.map((record) => sealed(record ? encodeRecord(record) : Buffer.alloc(RECORD_SIZE))));
}

function encodeRecord(record: VolumeRecord): Buffer {
  return newRecord(TABLE_RECORD, RECORD_SIZE, {
    reservedPebs: record.reservedPebs,
    alignment: record.alignment,
    dataPad: record.dataPad,
    volType: TYPES.indexOf(record.type),
    updMarker: record.updateMarker ? 1 : 0,
    nameLen: record.name.length,
    name: record.name,
    flags: record.flags,
  });
}

/** Undefined if any of it is damaged or makes no sense. */
export function decodeTable(table: Buffer, lebSize: number): VolumeTable | undefined {
  const records: (VolumeRecord | undefined)[] = [];
  for (let offset = 0; offset < table.length; offset += RECORD_SIZE) {
    const bytes = table.subarray(offset, offset + RECORD_SIZE);
    if (!isWhole(bytes)) return undefined;
    if (isFilledWith(withoutCrc(bytes), 0)) {
      records.push(undefined);
      continue;
    }
    const record = decodeRecord(bytes, lebSize);
    if (!record || records.some((other) => other?.name === record.name)) return undefined;
    records.push(record);
  }
  return records;
}

function decodeRecord(bytes: Buffer, lebSize: number): VolumeRecord | undefined {
  const fields = readRecord(TABLE_RECORD, bytes);
  const { reservedPebs, alignment, dataPad, flags } = fields;
  const type = TYPES[fields.volType];
  const name = fields.name.slice(0, fields.nameLen);
  const named = name.length === fields.nameLen && isVolumeName(name);
  const aligned = alignment <= lebSize && dataPad === lebSize % alignment;
  if (!type || !named || !aligned || reservedPebs === 0) return undefined;
  return { name, type, reservedPebs, alignment, dataPad, updateMarker: fields.updMarker !== 0, flags };
}
