import { KiB } from '../../lib/numbers.ts';

/** Where the protection bits are in status register 1. Each is a mask; a family without the bit has 0. */
export interface ProtectionBits {
  /** BP0, BP1, ...: together a level, each step of which doubles the protected area. */
  readonly levels: readonly number[];
  /** TB: protect from the bottom of the array instead of the top. */
  readonly bottom: number;
  /** SEC: count in 4 KiB sectors instead of blocks. */
  readonly sectors: number;
  /** CMP, in status register 2: protect everything else. */
  readonly complement: number;
  /** BP3 of older Macronix parts: the levels then count backwards, and protect what they would leave open. */
  readonly mirror?: number;
}

/** Typical times of the datasheet, in microseconds. */
export interface Timing {
  readonly page: number;
  readonly erase4k: number;
  readonly erase32k: number;
  readonly sector: number;
  readonly status: number;
}

/** What the parts of a product line have in common. */
export interface Family {
  readonly vendor: string;
  /** Erase sizes below the sector's, in bytes. */
  readonly smallErases: readonly number[];
  /** The opcode that erases 32 KiB on other parts erases a whole sector. */
  readonly secondSectorErase?: boolean;
  readonly sfdp: boolean;
  /** Bytes that follow the JEDEC ID: a length, and that much factory data. Without them the ID repeats. */
  readonly extendedId?: readonly number[];
  /** Deep power-down, with or without the electronic signature that RES gives. */
  readonly powerDown: 'signature' | 'plain' | 'none';
  /** Which further instructions it has. */
  readonly dialect: 'basic' | 'winbond' | 'macronix' | 'micron';
  /** The bits that a write can change, for each status register. */
  readonly writableStatus: readonly number[];
  readonly protection: ProtectionBits;
  readonly timing: Timing;
}

const BP3 = [0x04, 0x08, 0x10];
const BP4 = [...BP3, 0x20];
const FACTORY_DATA_SIZE = 16;

/** An extended ID: the length of the factory data, and that data, which is zero after `head`. */
function factoryData(...head: number[]): number[] {
  const zeros = new Array<number>(FACTORY_DATA_SIZE - head.length).fill(0);
  return [FACTORY_DATA_SIZE, ...head, ...zeros];
}

/** From times in milliseconds, as datasheets give them. An erase that a family lacks is left out. */
function milliseconds({ page = 0, erase4k = 0, erase32k = 0, sector = 0, status = 0 }: Partial<Timing>): Timing {
  const micros = (time: number): number => Math.round(time * 1000);
  return {
    page: micros(page),
    erase4k: micros(erase4k),
    erase32k: micros(erase32k),
    sector: micros(sector),
    status: micros(status),
  };
}

export const M25P: Family = {
  vendor: 'st',
  smallErases: [],
  sfdp: false,
  extendedId: factoryData(),
  powerDown: 'signature',
  dialect: 'basic',
  writableStatus: [0x9c],
  protection: { levels: BP3, bottom: 0, sectors: 0, complement: 0 },
  timing: milliseconds({ page: 0.64, sector: 600, status: 1.3 }),
};

/** The parts of 2 Mbit and less have two protection bits. */
export const M25P_SMALL: Family = {
  ...M25P,
  writableStatus: [0x8c],
  protection: { ...M25P.protection, levels: BP3.slice(0, 2) },
  timing: milliseconds({ page: 1.4, sector: 650, status: 5 }),
};

export const W25Q: Family = {
  vendor: 'winbond',
  smallErases: [4 * KiB, 32 * KiB],
  sfdp: true,
  powerDown: 'signature',
  dialect: 'winbond',
  writableStatus: [0xfc, 0x43, 0x60],
  protection: { levels: BP3, bottom: 0x20, sectors: 0x40, complement: 0x40 },
  timing: milliseconds({ page: 0.4, erase4k: 45, erase32k: 120, sector: 150, status: 10 }),
};

export const W25Q_LARGE: Family = { ...W25Q, protection: { levels: BP4, bottom: 0x40, sectors: 0, complement: 0x40 } };

export const GD25Q: Family = {
  ...W25Q,
  vendor: 'gigadevice',
  timing: milliseconds({ page: 0.6, erase4k: 50, erase32k: 150, sector: 250, status: 5 }),
};

export const GD25Q_LARGE: Family = { ...GD25Q, protection: { ...W25Q_LARGE.protection, complement: 0 } };

export const MX25L: Family = {
  vendor: 'macronix',
  smallErases: [4 * KiB, 32 * KiB],
  sfdp: true,
  powerDown: 'signature',
  dialect: 'macronix',
  writableStatus: [0xfc, 0xc7],
  protection: { levels: BP4, bottom: 0, sectors: 0, complement: 0 },
  timing: milliseconds({ page: 0.5, erase4k: 30, erase32k: 150, sector: 280, status: 40 }),
};

/** The D generation, which has neither SFDP nor 32 KiB blocks. */
export const MX25L_D: Family = {
  ...MX25L,
  smallErases: [4 * KiB],
  sfdp: false,
  writableStatus: [0xbc],
  protection: { levels: BP3, bottom: 0, sectors: 0, complement: 0, mirror: 0x20 },
  timing: milliseconds({ page: 1.4, erase4k: 60, sector: 700, status: 40 }),
};

export const MX25L_E: Family = { ...MX25L_D, sfdp: true, secondSectorErase: true };

export const N25Q: Family = {
  vendor: 'micron',
  smallErases: [4 * KiB],
  sfdp: true,
  extendedId: factoryData(),
  powerDown: 'none',
  dialect: 'micron',
  writableStatus: [0xfc],
  protection: { levels: [...BP3, 0x40], bottom: 0x20, sectors: 0, complement: 0 },
  timing: milliseconds({ page: 0.5, erase4k: 250, sector: 700, status: 1.3 }),
};

/** Three protection bits are enough for 32 Mbit. */
export const N25Q_SMALL: Family = { ...N25Q, writableStatus: [0xbc], protection: { ...N25Q.protection, levels: BP3 } };

export const MT25Q: Family = {
  ...N25Q,
  smallErases: [4 * KiB, 32 * KiB],
  extendedId: factoryData(0x40),
  powerDown: 'plain',
  timing: milliseconds({ page: 0.12, erase4k: 50, erase32k: 100, sector: 150, status: 1.3 }),
};
