// Version 3 of the Chrome OS EC's host command protocol. All numbers are little-endian.
import { asBuffer } from '../../lib/bytes.ts';
import { BoardError } from '../../lib/errors.ts';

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
export const VERSION_SIZE = 32;
export const KEY_MATRIX_EVENT = 0;

const PROTOCOL_VERSION = 3;
const HEADER_SIZE = 8;
/** Where each kind of packet has the length of its data. */
const LENGTH_AT = { request: 6, response: 4 } as const;
export const MAX_DATA = 256 - HEADER_SIZE;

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

export function words(...values: number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  for (const [index, value] of values.entries()) bytes.writeUInt32LE(value >>> 0, 4 * index);
  return bytes;
}

export function wordAt(data: Buffer, index: number): number {
  if (data.length < 4 * index + 4) throw new EcError(RESULT.INVALID_PARAM);
  return data.readUInt32LE(4 * index);
}

/** `code` is a request's command or a response's result. */
export function encodePacket(kind: keyof typeof LENGTH_AT, code: number, data: Uint8Array, commandVersion = 0): Buffer {
  const packet = Buffer.concat([Buffer.of(PROTOCOL_VERSION, 0, code, code >> 8, commandVersion, 0, 0, 0), data]);
  packet.writeUInt16LE(data.length, LENGTH_AT[kind]);
  packet[1] = -sumOf(packet);
  return packet;
}

export function decodePacket(kind: keyof typeof LENGTH_AT, bytes: Uint8Array): { code: number; data: Buffer } {
  const packet = asBuffer(bytes);
  if (packet.length < HEADER_SIZE) throw new EcError(RESULT.REQUEST_TRUNCATED);
  if (packet[0] !== PROTOCOL_VERSION) throw new EcError(RESULT.INVALID_HEADER);
  const length = packet.readUInt16LE(LENGTH_AT[kind]);
  if (length > MAX_DATA || HEADER_SIZE + length > packet.length) throw new EcError(RESULT.REQUEST_TRUNCATED);
  if (sumOf(packet.subarray(0, HEADER_SIZE + length)) !== 0) throw new EcError(RESULT.INVALID_CHECKSUM);
  return { code: packet.readUInt16LE(2), data: packet.subarray(HEADER_SIZE, HEADER_SIZE + length) };
}
