import { newRecord, readRecord, text, u8, u16le, u32le } from '../../lib/record.ts';
import { blockCount, columnCycles, type Geometry, pagesPerBlock, rowCycles } from './geometry.ts';

/** The pins of one chip: a latch cycle for a command, some for an address, and data cycles either way. */
export interface NandPort {
  command(opcode: number): void;
  address(cycles: ArrayLike<number>): void;
  write(data: Uint8Array): void;
  read(into: Uint8Array): void;
}

export const OP = {
  READ: 0x00,
  /** Small pages only: READ, but with the column counted from the second half of the data, or from the spare area. */
  READ_SECOND_HALF: 0x01,
  READ_SPARE: 0x50,
  READ_CONFIRM: 0x30,
  CHANGE_READ_COLUMN: 0x05,
  CHANGE_READ_CONFIRM: 0xe0,
  PROGRAM: 0x80,
  CHANGE_WRITE_COLUMN: 0x85,
  PROGRAM_CONFIRM: 0x10,
  ERASE: 0x60,
  ERASE_CONFIRM: 0xd0,
  READ_STATUS: 0x70,
  READ_ID: 0x90,
  READ_PARAMETERS: 0xec,
  RESET: 0xff,
} as const;

export const STATUS = { FAIL: 0x01, ARRAY_READY: 0x20, READY: 0x40, WRITABLE: 0x80 } as const;

/** READ_ID at this address gives the signature, on a chip that has a parameter page. */
export const ONFI_ADDRESS = 0x20;
export const ONFI_SIGNATURE = 'ONFI';
export const PARAMETER_PAGE_SIZE = 256;

/** A LUN is one die of the chip. */
const PARAMETER_PAGE = {
  signature: text(0, 4),
  revision: u16le(4),
  manufacturer: text(32, 12),
  model: text(44, 20),
  jedecId: u8(64),
  dataBytesPerPage: u32le(80),
  spareBytesPerPage: u16le(84),
  pagesPerBlock: u32le(92),
  blocksPerLun: u32le(96),
  luns: u8(100),
  addressCycles: u8(101),
  bitsPerCell: u8(102),
  programsPerPage: u8(110),
  eccBits: u8(112),
  timingModes: u16le(129),
  crc: u16le(254),
};

const REVISION_1_0 = 0x02;
const TIMING_MODE_0 = 0x01;
/** In place of a number of ECC bits: see the extended parameter page, which no chip here has. */
const ECC_IN_EXTENDED_PAGE = 0xff;
const CRC_START = 0x4f4e;
const CRC_POLYNOMIAL = 0x8005;

export interface Parameters extends Geometry {
  /** How many bits in 512 bytes the host must be able to correct. */
  readonly eccBits: number;
}

function parameterCrc(page: Uint8Array): number {
  let crc = CRC_START;
  for (const byte of page.subarray(0, PARAMETER_PAGE.crc.offset)) {
    crc ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x8000 ? CRC_POLYNOMIAL : 0)) & 0xffff;
  }
  return crc;
}

/** An ONFI 1.0 parameter page that promises no optional instruction. */
export function encodeParameters(vendor: string, model: string, jedecId: number, chip: Parameters): Uint8Array {
  const page = newRecord(PARAMETER_PAGE, PARAMETER_PAGE_SIZE, {
    signature: ONFI_SIGNATURE,
    revision: REVISION_1_0,
    manufacturer: vendor.toUpperCase().padEnd(PARAMETER_PAGE.manufacturer.size),
    model: model.padEnd(PARAMETER_PAGE.model.size),
    jedecId,
    dataBytesPerPage: chip.pageSize,
    spareBytesPerPage: chip.oobSize,
    pagesPerBlock: pagesPerBlock(chip),
    blocksPerLun: blockCount(chip),
    luns: 1,
    addressCycles: (columnCycles(chip) << 4) | rowCycles(chip),
    bitsPerCell: 1,
    programsPerPage: 4,
    eccBits: chip.eccBits,
    timingModes: TIMING_MODE_0,
  });
  PARAMETER_PAGE.crc.write(page, parameterCrc(page));
  return page;
}

/** Undefined unless the bytes are a parameter page with a good CRC. */
export function decodeParameters(bytes: Uint8Array): Parameters | undefined {
  if (bytes.length !== PARAMETER_PAGE_SIZE) return undefined;
  const page = readRecord(PARAMETER_PAGE, bytes);
  if (page.crc !== parameterCrc(bytes)) return undefined;
  const eraseSize = page.dataBytesPerPage * page.pagesPerBlock;
  return {
    pageSize: page.dataBytesPerPage,
    oobSize: page.spareBytesPerPage,
    eraseSize,
    size: eraseSize * page.blocksPerLun * page.luns,
    eccBits: page.eccBits === ECC_IN_EXTENDED_PAGE ? 0 : page.eccBits,
  };
}
