import { BoardError } from '../../lib/errors.ts';
import { KiB, MiB } from '../../lib/numbers.ts';
import {
  type Family,
  GD25Q,
  GD25Q_LARGE,
  M25P,
  M25P_SMALL,
  MT25Q,
  MX25L,
  MX25L_D,
  MX25L_E,
  N25Q,
  N25Q_SMALL,
  W25Q,
  W25Q_LARGE,
} from './families.ts';

export const PAGE_SIZE = 256;
/** Three address bytes reach this far. */
export const THREE_BYTE_LIMIT = 16 * MiB;

export interface Part extends Family {
  readonly name: string;
  /** Other names for the same chip: revisions, and U-Boot's and Linux's spellings. */
  readonly aliases: readonly string[];
  /** Manufacturer, memory type and capacity. */
  readonly jedecId: number;
  /** What RES and REMS answer. */
  readonly signature: number;
  readonly size: number;
  readonly sectorSize: number;
  readonly chipEraseSeconds: number;
  /** Whether it takes four-byte addresses, which some parts do without needing them. */
  readonly fourByte: boolean;
}

/** The columns of the table below. The first of the names is the usual one. */
type Row = readonly [
  names: string,
  family: Family,
  jedecId: number,
  size: number,
  chipEraseSeconds: number,
  exceptions?: Partial<Part>,
];

function partOf([names, family, jedecId, size, chipEraseSeconds, exceptions]: Row): Part {
  const [name = '', ...aliases] = names.split(' ');
  return {
    name,
    aliases,
    // An object that begins with a spread is slower to extend, and this runs for every part at every start.
    ...family,
    jedecId,
    signature: (jedecId & 0xff) - 1,
    size,
    sectorSize: 64 * KiB,
    chipEraseSeconds,
    fourByte: size > THREE_BYTE_LIMIT,
    ...exceptions,
  };
}

/** Where parts share an ID, the driver takes the first; they have the same pages and smallest erase. */
const ROWS: readonly Row[] = [
  ['M25P05 M25P05-A', M25P_SMALL, 0x202010, 64 * KiB, 0.85, { sectorSize: 32 * KiB, signature: 0x05 }],
  ['M25P10 M25P10-A', M25P_SMALL, 0x202011, 128 * KiB, 1.7, { sectorSize: 32 * KiB }],
  ['M25P20', M25P_SMALL, 0x202012, 256 * KiB, 2.5],
  ['M25P40', M25P, 0x202013, 512 * KiB, 4.5],
  ['M25P80', M25P, 0x202014, MiB, 8],
  ['M25P16', M25P, 0x202015, 2 * MiB, 13],
  ['M25P32', M25P, 0x202016, 4 * MiB, 23],
  ['M25P64', M25P, 0x202017, 8 * MiB, 68],
  ['M25P128', M25P, 0x202018, 16 * MiB, 130, { sectorSize: 256 * KiB, powerDown: 'none' }],
  ['W25Q16 W25Q16CL W25Q16DV W25Q16JV', W25Q, 0xef4015, 2 * MiB, 5],
  ['W25Q32 W25Q32FV W25Q32JV', W25Q, 0xef4016, 4 * MiB, 10],
  ['W25Q64 W25Q64CV W25Q64FV W25Q64JV', W25Q, 0xef4017, 8 * MiB, 20],
  ['W25Q128 W25Q128FV W25Q128JV', W25Q, 0xef4018, 16 * MiB, 40],
  ['W25Q256 W25Q256FV W25Q256JV', W25Q_LARGE, 0xef4019, 32 * MiB, 80],
  ['MX25L8006E MX25L8005', MX25L_E, 0xc22014, MiB, 3.5, { writableStatus: [0x9c], protection: M25P.protection }],
  ['MX25L1606E', MX25L_E, 0xc22015, 2 * MiB, 6.5],
  ['MX25L1605D', MX25L_D, 0xc22015, 2 * MiB, 14],
  ['MX25L3233F', MX25L, 0xc22016, 4 * MiB, 10],
  ['MX25L3206E', MX25L_E, 0xc22016, 4 * MiB, 12.5],
  ['MX25L3205D', MX25L_D, 0xc22016, 4 * MiB, 25],
  ['MX25L6433F', MX25L, 0xc22017, 8 * MiB, 20],
  ['MX25L6406E', MX25L_E, 0xc22017, 8 * MiB, 25],
  ['MX25L6405D', MX25L_D, 0xc22017, 8 * MiB, 50],
  ['MX25L12835F MX25L12833F MX25L12845G', MX25L, 0xc22018, 16 * MiB, 50],
  ['MX25L12805D MX25L12805', MX25L_D, 0xc22018, 16 * MiB, 80, { protection: MX25L.protection }],
  ['MX25L25635F MX25L25635E MX25L25645G', MX25L, 0xc22019, 32 * MiB, 110],
  ['MX25L51245G', MX25L, 0xc2201a, 64 * MiB, 140],
  ['N25Q032 N25Q032A', N25Q_SMALL, 0x20ba16, 4 * MiB, 30],
  ['N25Q064 N25Q064A', N25Q, 0x20ba17, 8 * MiB, 60],
  ['N25Q128 N25Q128A N25Q128A13', N25Q, 0x20ba18, 16 * MiB, 170],
  ['N25Q128A11', N25Q, 0x20bb18, 16 * MiB, 120, { powerDown: 'plain' }],
  ['N25Q256 N25Q256A', N25Q, 0x20ba19, 32 * MiB, 240],
  ['MT25QL128 MT25QL128A', MT25Q, 0x20ba18, 16 * MiB, 38, { fourByte: true }],
  ['MT25QU128 MT25QU128A', MT25Q, 0x20bb18, 16 * MiB, 38, { fourByte: true }],
  ['MT25QL256 MT25QL256A', MT25Q, 0x20ba19, 32 * MiB, 77],
  ['MT25QU256 MT25QU256A', MT25Q, 0x20bb19, 32 * MiB, 77],
  ['MT25QL512 MT25QL512A', MT25Q, 0x20ba20, 64 * MiB, 153],
  ['MT25QU512 MT25QU512A', MT25Q, 0x20bb20, 64 * MiB, 153],
  ['GD25Q16 GD25Q16C', GD25Q, 0xc84015, 2 * MiB, 7],
  ['GD25Q32 GD25Q32C', GD25Q, 0xc84016, 4 * MiB, 15],
  ['GD25Q64 GD25Q64C', GD25Q, 0xc84017, 8 * MiB, 25],
  ['GD25Q128 GD25Q127C GD25Q128C', GD25Q, 0xc84018, 16 * MiB, 60],
  ['GD25Q256 GD25Q256D', GD25Q_LARGE, 0xc84019, 32 * MiB, 70],
];

export const PARTS: readonly Part[] = ROWS.map(partOf);

/** By any of its names, in any letter case. */
export function findPart(name: string): Part | undefined {
  const wanted = name.toUpperCase();
  return PARTS.find((part) => part.name === wanted || part.aliases.includes(wanted));
}

export function requirePart(name: string): Part {
  const part = findPart(name);
  if (part) return part;
  const alike = PARTS.filter((other) => other.name.startsWith(name.slice(0, 2).toUpperCase()));
  const known = (alike.length ? alike : PARTS).map((other) => other.name).join(', ');
  throw new BoardError(`unknown flash chip '${name}'; known chips include ${known}`, 'ENODEV');
}

export function smallestErase(part: Part): number {
  return part.smallErases[0] ?? part.sectorSize;
}
