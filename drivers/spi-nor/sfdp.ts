import { KiB } from '../../lib/numbers.ts';
import { text, u8, u24le, u32le, writeRecord } from '../../lib/record.ts';
import { OP } from './instructions.ts';
import type { Part } from './parts.ts';

const AREA_SIZE = 256;
/** What every byte and bit holds that the standard leaves unused. */
const UNUSED = 0xff;

/** The SFDP header, and the one parameter header after it. */
const HEADERS = {
  signature: text(0, 4),
  minorRevision: u8(4),
  majorRevision: u8(5),
  lastParameterHeader: u8(6),
  tableId: u8(8),
  tableMinorRevision: u8(9),
  tableMajorRevision: u8(10),
  tableDwords: u8(11),
  tablePointer: u24le(12),
};

/** The basic flash parameter table. A read such as 1-1-4 is named by its lines for opcode, address and data. */
const BASIC_TABLE = {
  eraseAndWrite: u8(0),
  erase4kOpcode: u8(1),
  addressesAndReads: u8(2),
  /** In bits, less one. */
  density: u32le(4),
  reads144And114: u32le(8),
  reads112And122: u32le(12),
  supports222And444: u32le(16),
  read222: u32le(20),
  read444: u32le(24),
};
const BASIC_TABLE_ID = 0;
const TABLE_OFFSET = 0x30;
const TABLE_DWORDS = 9;

/** The table ends with four of these. */
const ERASE_TYPE = { sizeExponent: u8(0), opcode: u8(1) };
const ERASE_TYPE_SIZE = 2;
const ERASE_TYPES = 4;
const ERASE_TYPES_OFFSET = TABLE_OFFSET + 28;
const NO_ERASE_TYPE = { sizeExponent: 0, opcode: UNUSED };

/** It erases 4 KiB anywhere, programs 64 bytes or more at once, and keeps its status bits without power. */
const ERASES_4K_AND_WRITES_PAGES = 0xe5;
const ONLY_SINGLE_READS = 0x80;
const THREE_OR_FOUR_ADDRESS_BYTES = 0x02;
const NEITHER_222_NOR_444 = 0xffffffee;
const NO_SUCH_READ = 0xff00ffff;

/**
 * The Serial Flash Discoverable Parameters of a part: the header and the basic table of JESD216 revision 1.0.
 * It offers no dual or quad reads, since the bus has one data line each way.
 */
export function sfdpArea(part: Part): Uint8Array {
  const area = Buffer.alloc(AREA_SIZE, UNUSED);
  writeRecord(HEADERS, area, {
    signature: 'SFDP',
    minorRevision: 0,
    majorRevision: 1,
    lastParameterHeader: 0,
    tableId: BASIC_TABLE_ID,
    tableMinorRevision: 0,
    tableMajorRevision: 1,
    tableDwords: TABLE_DWORDS,
    tablePointer: TABLE_OFFSET,
  });
  writeRecord(BASIC_TABLE, area.subarray(TABLE_OFFSET), {
    eraseAndWrite: ERASES_4K_AND_WRITES_PAGES,
    erase4kOpcode: OP.SSE,
    addressesAndReads: ONLY_SINGLE_READS | (part.fourByte ? THREE_OR_FOUR_ADDRESS_BYTES : 0),
    density: part.size * 8 - 1,
    reads144And114: 0,
    reads112And122: 0,
    supports222And444: NEITHER_222_NOR_444,
    read222: NO_SUCH_READ,
    read444: NO_SUCH_READ,
  });
  const sizes = [...part.smallErases, part.sectorSize];
  for (let index = 0; index < ERASE_TYPES; index++) {
    const size = sizes[index];
    const type = size ? { sizeExponent: Math.log2(size), opcode: eraseOpcode(part, size) } : NO_ERASE_TYPE;
    writeRecord(ERASE_TYPE, area, type, ERASE_TYPES_OFFSET + index * ERASE_TYPE_SIZE);
  }
  return area;
}

function eraseOpcode(part: Part, size: number): number {
  if (size === 4 * KiB) return OP.SSE;
  return size === part.sectorSize ? OP.SE : OP.BE32;
}
