import { asBuffer } from '../../lib/bytes.ts';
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

/** Offsets in the parameter page. */
const FIELD = {
  revision: 4,
  vendor: 32,
  model: 44,
  jedecId: 64,
  pageSize: 80,
  oobSize: 84,
  pagesPerBlock: 92,
  blocksPerUnit: 96,
  units: 100,
  addressCycles: 101,
  bitsPerCell: 102,
  programsPerPage: 110,
  eccBits: 112,
  timingModes: 129,
  crc: 254,
} as const;

export interface Parameters extends Geometry {
  /** How many bits in 512 bytes the host must be able to correct. */
  readonly eccBits: number;
}

function parameterCrc(page: Uint8Array): number {
  let crc = 0x4f4e;
  for (const byte of page.subarray(0, FIELD.crc)) {
    crc ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x8000 ? 0x8005 : 0)) & 0xffff;
  }
  return crc;
}

/** An ONFI 1.0 parameter page that promises no optional instruction. */
export function encodeParameters(vendor: string, model: string, jedecId: number, chip: Parameters): Uint8Array {
  const page = Buffer.alloc(PARAMETER_PAGE_SIZE);
  page.write(ONFI_SIGNATURE);
  page.write(vendor.toUpperCase().padEnd(12), FIELD.vendor);
  page.write(model.padEnd(20), FIELD.model);
  page.writeUInt32LE(chip.pageSize, FIELD.pageSize);
  page.writeUInt16LE(chip.oobSize, FIELD.oobSize);
  page.writeUInt32LE(pagesPerBlock(chip), FIELD.pagesPerBlock);
  page.writeUInt32LE(blockCount(chip), FIELD.blocksPerUnit);
  page[FIELD.revision] = 0x02;
  page[FIELD.jedecId] = jedecId;
  page[FIELD.addressCycles] = (columnCycles(chip) << 4) | rowCycles(chip);
  page[FIELD.units] = page[FIELD.bitsPerCell] = page[FIELD.timingModes] = 1;
  page[FIELD.programsPerPage] = 4;
  page[FIELD.eccBits] = chip.eccBits;
  page.writeUInt16LE(parameterCrc(page), FIELD.crc);
  return page;
}

/** Undefined unless the page is whole. */
export function decodeParameters(bytes: Uint8Array): Parameters | undefined {
  const page = asBuffer(bytes);
  if (page.length !== PARAMETER_PAGE_SIZE || page.readUInt16LE(FIELD.crc) !== parameterCrc(page)) return undefined;
  const pageSize = page.readUInt32LE(FIELD.pageSize);
  const eraseSize = pageSize * page.readUInt32LE(FIELD.pagesPerBlock);
  const size = eraseSize * page.readUInt32LE(FIELD.blocksPerUnit) * page.readUInt8(FIELD.units);
  const eccBits = page.readUInt8(FIELD.eccBits);
  // 0xff refers to an extended page.
  return { pageSize, oobSize: page.readUInt16LE(FIELD.oobSize), eraseSize, size, eccBits: eccBits % 0xff };
}
