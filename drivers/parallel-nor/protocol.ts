import { newRecord, text, u8, u16le } from '../../lib/record.ts';

/** The Intel/Sharp extended command set, which CFI numbers 1. A command is the low byte of a bus word. */
export const OP = {
  READ_ARRAY: 0xff,
  READ_ID: 0x90,
  QUERY: 0x98,
  READ_STATUS: 0x70,
  CLEAR_STATUS: 0x50,
  PROGRAM: 0x40,
  PROGRAM_ALTERNATE: 0x10,
  PROGRAM_BUFFER: 0xe8,
  ERASE: 0x20,
  CONFIRM: 0xd0,
} as const;

export const STATUS = { PROGRAM_FAILED: 0x10, ERASE_FAILED: 0x20, READY: 0x80 } as const;

const INTEL_ID = 0x89;
export const BUFFER_SIZE = 256;

/** Typical times as the query table gives them: powers of two, of microseconds to program and milliseconds to erase. */
export const TIME_EXPONENT = { word: 6, buffer: 8, erase: 10 } as const;

/** The query table, with one byte for each word address. Sizes and times are exponents of two. */
export const QUERY = {
  signature: text(0x10, 3),
  primaryCommandSet: u16le(0x13),
  minVcc: u8(0x1b),
  maxVcc: u8(0x1c),
  typicalWordTime: u8(0x1f),
  typicalBufferTime: u8(0x20),
  typicalEraseTime: u8(0x21),
  maxWordTime: u8(0x23),
  maxBufferTime: u8(0x24),
  maxEraseTime: u8(0x25),
  deviceSize: u8(0x27),
  interfaceCode: u16le(0x28),
  bufferSize: u16le(0x2a),
  eraseRegions: u8(0x2c),
  lastBlock: u16le(0x2d),
  blockSize: u16le(0x2f),
};
export const QUERY_SIZE = 0x31;
export const QUERY_SIGNATURE = 'QRY';

/** What READ_ID shows, likewise. */
export const ID = { manufacturer: u8(0), device: u8(1) };
export const ID_SIZE = 2;

const INTEL_COMMAND_SET = 1;
/** Volts and tenths, a digit each. */
const VCC = { min: 0x27, max: 0x36 };
/** An operation takes at most four times its typical time. */
const MAX_TIME_EXPONENT = 2;

/** The table gives the size of a block in these. */
export const BLOCK_SIZE_UNIT = 256;

export interface NorGeometry {
  readonly size: number;
  readonly eraseSize: number;
  /** Of the bus, in bytes. */
  readonly width: number;
}

export function queryTable({ size, eraseSize, width }: NorGeometry): Uint8Array {
  return newRecord(QUERY, QUERY_SIZE, {
    signature: QUERY_SIGNATURE,
    primaryCommandSet: INTEL_COMMAND_SET,
    minVcc: VCC.min,
    maxVcc: VCC.max,
    typicalWordTime: TIME_EXPONENT.word,
    typicalBufferTime: TIME_EXPONENT.buffer,
    typicalEraseTime: TIME_EXPONENT.erase,
    maxWordTime: MAX_TIME_EXPONENT,
    maxBufferTime: MAX_TIME_EXPONENT,
    maxEraseTime: MAX_TIME_EXPONENT,
    deviceSize: Math.log2(size),
    interfaceCode: width - 1,
    bufferSize: Math.log2(BUFFER_SIZE),
    eraseRegions: 1,
    lastBlock: size / eraseSize - 1,
    blockSize: eraseSize / BLOCK_SIZE_UNIT,
  });
}

/** The device codes of the StrataFlash J3 family count up with the size. */
export function idTable({ size }: NorGeometry): Uint8Array {
  return newRecord(ID, ID_SIZE, { manufacturer: INTEL_ID, device: Math.log2(size) });
}
