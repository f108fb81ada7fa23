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

export const INTEL_ID = 0x89;
export const BUFFER_SIZE = 256;

/** Typical times as the query table gives them: powers of two, of microseconds to program and milliseconds to erase. */
export const TIME_EXPONENT = { word: 6, buffer: 8, erase: 10 } as const;

/** Word addresses in the query table. */
export const QUERY = {
  signature: 0x10,
  commandSet: 0x13,
  voltages: 0x1b,
  times: 0x1f,
  size: 0x27,
  interface: 0x28,
  bufferSize: 0x2a,
  regions: 0x2c,
  blocks: 0x2d,
  blockSize: 0x2f,
  end: 0x31,
} as const;

/** The table gives the size of a block in these. */
export const BLOCK_SIZE_UNIT = 256;

export interface NorGeometry {
  readonly size: number;
  readonly eraseSize: number;
  /** Of the bus, in bytes. */
  readonly width: number;
}

/** A byte for each word address. */
export function queryTable({ size, eraseSize, width }: NorGeometry): Uint8Array {
  const table = Buffer.alloc(QUERY.end);
  const { word, buffer, erase } = TIME_EXPONENT;
  table.write('QRY', QUERY.signature);
  table.writeUInt16LE(1, QUERY.commandSet);
  table.set([0x27, 0x36], QUERY.voltages);
  table.set([word, buffer, erase, 0, 2, 2, 2, 0], QUERY.times);
  table[QUERY.size] = Math.log2(size);
  table.writeUInt16LE(width - 1, QUERY.interface);
  table.writeUInt16LE(Math.log2(BUFFER_SIZE), QUERY.bufferSize);
  table[QUERY.regions] = 1;
  table.writeUInt16LE(size / eraseSize - 1, QUERY.blocks);
  table.writeUInt16LE(eraseSize / BLOCK_SIZE_UNIT, QUERY.blockSize);
  return table;
}
