// Version 3 of the Chrome OS EC's host command protocol. All numbers are little-endian.
import { asBuffer } from '../../lib/bytes.ts';
import { BoardError } from '../../lib/errors.ts';
import {
  type Field,
  type Layout,
  type NewValues,
  newRecord,
  raw,
  readRecord,
  text,
  u8,
  u16le,
  u32le,
  type Values,
} from '../../lib/record.ts';

export const COMMAND = {
  HELLO: 0x01,
  GET_VERSION: 0x02,
  GET_BUILD_INFO: 0x04,
  GET_FEATURES: 0x0d,
  FLASH_INFO: 0x10,
  FLASH_READ: 0x11,
  FLASH_WRITE: 0x12,
  FLASH_ERASE: 0x13,
  FLASH_REGION_INFO: 0x16,
  VBNV_CONTEXT: 0x17,
  MKBP_INFO: 0x61,
  GET_NEXT_EVENT: 0x67,
  REBOOT_EC: 0xd2,
} as const;

export const RESULT = {
  SUCCESS: 0,
  INVALID_COMMAND: 1,
  ERROR: 2,
  INVALID_PARAM: 3,
  ACCESS_DENIED: 4,
  INVALID_CHECKSUM: 7,
  UNAVAILABLE: 9,
  INVALID_HEADER: 12,
  REQUEST_TRUNCATED: 13,
  RESPONSE_TOO_BIG: 14,
} as const;

export const REGION = { RO: 0, RW: 1, WP_RO: 2 } as const;
export const IMAGE = { RO: 1, RW: 2 } as const;
export const REBOOT = { CANCEL: 0, JUMP_RO: 1, JUMP_RW: 2, COLD: 4 } as const;
export const FEATURE = { flash: 1, keyb: 7 } as const;
export const VBNV = { READ: 0, WRITE: 1, SIZE: 16 } as const;
export const HELLO_INCREMENT = 0x01020304;
export const KEY_MATRIX_EVENT = 0;

const PROTOCOL_VERSION = 3;
const HEADER_SIZE = 8;
export const MAX_DATA = 256 - HEADER_SIZE;

// `checksum` makes the bytes of the packet add up to 0.
const REQUEST_HEADER = {
  structVersion: u8(0),
  checksum: u8(1),
  command: u16le(2),
  commandVersion: u8(4),
  dataLength: u16le(6),
};
const RESPONSE_HEADER = { structVersion: u8(0), checksum: u8(1), result: u16le(2), dataLength: u16le(4) };

type PacketHeader = typeof REQUEST_HEADER | typeof RESPONSE_HEADER;

/** A 32-bit number that wraps when it is written, as both ends' arithmetic does. */
function word(offset: number): Field<number> {
  const field = u32le(offset);
  return {
    offset: field.offset,
    size: field.size,
    read: (record, start) => field.read(record, start),
    write: (record, value, start) => field.write(record, value >>> 0, start),
  };
}

// What follows the header: the parameters of a request, or the data of a response.
export const HELLO = { data: word(0) };
export const VERSION = { ro: text(0, 32), rw: text(32, 32), image: word(96) };
export const FEATURES = { flags: word(0), moreFlags: word(4) };
export const FLASH_INFO = { size: word(0), writeBlock: word(4), eraseBlock: word(8), protectBlock: word(12) };
export const REGION_QUERY = { region: word(0) };
/** Where a region is, or what to read, write or erase. The bytes of a write follow it. */
export const FLASH_RANGE = { offset: word(0), length: word(4) };
export const FLASH_RANGE_SIZE = 8;
/** A read needs only the operation. */
export const VBNV_OPERATION = { operation: word(0) };
export const VBNV_REQUEST = { ...VBNV_OPERATION, block: raw(4, VBNV.SIZE) };
export const MKBP_INFO = { rows: word(0), columns: word(4), reserved: u8(8) };
/** The event's data follows. */
export const EVENT = { type: u8(0) };
export const EVENT_SIZE = 1;
/** The EC reads only the kind. */
export const REBOOT_KIND = { kind: u8(0) };
export const REBOOT_REQUEST = { ...REBOOT_KIND, flags: u8(1) };

/** The EC's end of its bus: a request packet in, and its response out. */
export interface EcPort {
  transfer(request: Uint8Array): Uint8Array;
}

/** A result other than success. The message is how U-Boot prints it. */
export class EcError extends BoardError {
  constructor(readonly result: number) {
    super(`Error: CROS-EC command failed (error -${result})`, 'EIO');
  }
}

const sumOf = (bytes: Uint8Array): number => bytes.reduce((sum, byte) => sum + byte, 0) & 0xff;

function sizeOf(layout: Layout): number {
  return Math.max(...Object.values(layout).map(({ offset, size }) => offset + size));
}

export function encodeData<L extends Layout>(layout: L, values: NewValues<L>): Buffer {
  return newRecord(layout, sizeOf(layout), values);
}

export function decodeData<L extends Layout>(layout: L, data: Uint8Array): Values<L> {
  if (data.length < sizeOf(layout)) throw new EcError(RESULT.INVALID_PARAM);
  return readRecord(layout, data);
}

export function encodeRequest(command: number, commandVersion: number, data: Uint8Array): Buffer {
  return finishPacket(REQUEST_HEADER, newRecord(REQUEST_HEADER, HEADER_SIZE, { command, commandVersion }), data);
}

export function encodeResponse(result: number, data: Uint8Array): Buffer {
  return finishPacket(RESPONSE_HEADER, newRecord(RESPONSE_HEADER, HEADER_SIZE, { result }), data);
}

export function decodeRequest(packet: Uint8Array): { command: number; data: Buffer } {
  const data = checkedData(REQUEST_HEADER, packet);
  return { command: REQUEST_HEADER.command.read(packet), data };
}

export function decodeResponse(packet: Uint8Array): { result: number; data: Buffer } {
  const data = checkedData(RESPONSE_HEADER, packet);
  return { result: RESPONSE_HEADER.result.read(packet), data };
}

/** Adds the data, and the fields that both kinds of packet have. */
function finishPacket(layout: PacketHeader, header: Buffer, data: Uint8Array): Buffer {
  const packet = Buffer.concat([header, data]);
  layout.structVersion.write(packet, PROTOCOL_VERSION);
  layout.dataLength.write(packet, data.length);
  layout.checksum.write(packet, -sumOf(packet) & 0xff);
  return packet;
}

function checkedData(layout: PacketHeader, packet: Uint8Array): Buffer {
  if (packet.length < HEADER_SIZE) throw new EcError(RESULT.REQUEST_TRUNCATED);
  if (layout.structVersion.read(packet) !== PROTOCOL_VERSION) throw new EcError(RESULT.INVALID_HEADER);
  const length = layout.dataLength.read(packet);
  const end = HEADER_SIZE + length;
  if (length > MAX_DATA || end > packet.length) throw new EcError(RESULT.REQUEST_TRUNCATED);
  if (sumOf(packet.subarray(0, end)) !== 0) throw new EcError(RESULT.INVALID_CHECKSUM);
  return asBuffer(packet).subarray(HEADER_SIZE, end);
}
