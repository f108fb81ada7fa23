import { memoize } from '../../lib/memoize.ts';
import { KiB } from '../../lib/numbers.ts';
import { type Part, THREE_BYTE_LIMIT } from './parts.ts';

/** Opcodes, by their datasheet mnemonics. A `4` marks the form that always takes four address bytes. */
export const OP = {
  WRSR: 0x01,
  PP: 0x02,
  READ: 0x03,
  WRDI: 0x04,
  RDSR: 0x05,
  WREN: 0x06,
  FAST_READ: 0x0b,
  FAST_READ4: 0x0c,
  WRSR3: 0x11,
  PP4: 0x12,
  READ4: 0x13,
  RDSR3: 0x15,
  SSE: 0x20,
  SSE4: 0x21,
  WRSR2: 0x31,
  RDSR2: 0x35,
  CLFSR: 0x50,
  BE32: 0x52,
  RDSFDP: 0x5a,
  BE32_4: 0x5c,
  CE: 0x60,
  RSTEN: 0x66,
  RDFSR: 0x70,
  REMS: 0x90,
  RST: 0x99,
  RDID: 0x9f,
  RES: 0xab,
  EN4B: 0xb7,
  DP: 0xb9,
  WREAR: 0xc5,
  BE: 0xc7,
  RDEAR: 0xc8,
  SE: 0xd8,
  SE4: 0xdc,
  EX4B: 0xe9,
} as const;

export const STATUS = { WIP: 0x01, WEL: 0x02 } as const;

export type Mnemonic = keyof typeof OP;

export interface Instruction {
  readonly mnemonic: Mnemonic;
  /** What the chip does; several opcodes can share one action. */
  readonly action: Mnemonic;
  /** `mode` is three bytes, or four after EN4B. */
  readonly address: 0 | 3 | 4 | 'mode';
  readonly dummyBytes: number;
  /** For an erase. */
  readonly size?: number;
  /** For a status read or write: the register, from 0. */
  readonly register?: number;
}

/** An instruction, with defaults for what is left out. `has` is false if the part lacks it. */
type Row = Partial<Instruction> & { readonly mnemonic: Mnemonic; readonly has?: boolean };

/** The instructions that a part has, by opcode. */
export const instructionSet = memoize(decodeTable);

function decodeTable(part: Part): (Instruction | undefined)[] {
  const { dialect, smallErases, writableStatus } = part;
  const large = part.size > THREE_BYTE_LIMIT;
  const modern = dialect !== 'basic';
  const winbond = dialect === 'winbond';
  // An instruction with an address, and its twin that always takes four address bytes.
  const addressed = (mnemonic: Mnemonic, wide: Mnemonic, row: Omit<Row, 'mnemonic'>): Row[] => [
    { ...row, mnemonic, address: 'mode' },
    { ...row, mnemonic: wide, address: 4, has: part.fourByte && row.has !== false },
  ];
  const erase = (size: number): Omit<Row, 'mnemonic'> => ({ action: 'SE', size, has: smallErases.includes(size) });
  const rows: Row[] = [
    { mnemonic: 'RDID' },
    { mnemonic: 'WREN' },
    { mnemonic: 'WRDI' },
    { mnemonic: 'RDSR', register: 0 },
    { mnemonic: 'WRSR', register: 0 },
    ...addressed('READ', 'READ4', { action: 'READ' }),
    ...addressed('FAST_READ', 'FAST_READ4', { action: 'READ', dummyBytes: 1 }),
    ...addressed('PP', 'PP4', { action: 'PP' }),
    ...addressed('SE', 'SE4', { action: 'SE', size: part.sectorSize }),
    ...addressed('SSE', 'SSE4', erase(4 * KiB)),
    ...addressed('BE32', 'BE32_4', erase(32 * KiB)),
    { mnemonic: 'BE32', action: 'SE', address: 'mode', size: part.sectorSize, has: part.secondSectorErase === true },
    { mnemonic: 'BE' },
    { mnemonic: 'CE', action: 'BE', has: smallErases.length > 1 || dialect === 'macronix' },
    { mnemonic: 'DP', has: part.powerDown !== 'none' },
    { mnemonic: 'RES', dummyBytes: 3, has: part.powerDown !== 'none' },
    { mnemonic: 'REMS', address: 3, has: winbond || dialect === 'macronix' },
    { mnemonic: 'RDSFDP', address: 3, dummyBytes: 1, has: part.sfdp },
    { mnemonic: 'RDSR2', action: 'RDSR', register: 1, has: winbond },
    { mnemonic: 'WRSR2', action: 'WRSR', register: 1, has: winbond },
    // Macronix reads its configuration register with the opcode of Winbond's third status register.
    { mnemonic: 'RDSR3', action: 'RDSR', register: writableStatus.length - 1, has: writableStatus.length > 1 },
    { mnemonic: 'WRSR3', action: 'WRSR', register: 2, has: winbond },
    { mnemonic: 'RDFSR', has: dialect === 'micron' },
    { mnemonic: 'CLFSR', has: dialect === 'micron' },
    { mnemonic: 'RSTEN', has: modern && part.sfdp },
    { mnemonic: 'RST', has: modern && part.sfdp },
    { mnemonic: 'EN4B', has: part.fourByte },
    { mnemonic: 'EX4B', has: part.fourByte },
    { mnemonic: 'WREAR', has: large },
    { mnemonic: 'RDEAR', has: large },
  ];
  const byOpcode = new Array<Instruction | undefined>(256).fill(undefined);
  for (const { mnemonic, action = mnemonic, address = 0, dummyBytes = 0, size, register, has = true } of rows) {
    if (has) byOpcode[OP[mnemonic]] = { mnemonic, action, address, dummyBytes, size, register };
  }
  return byOpcode;
}
