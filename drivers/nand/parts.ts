import type { DtNode } from '../../dts/node.ts';
import { BoardError } from '../../lib/errors.ts';
import { GiB, isPowerOfTwoBetween, KiB, MiB } from '../../lib/numbers.ts';
import { blockCount, type Geometry, pagesPerBlock } from './geometry.ts';
import { decodeParameters, encodeParameters, type Parameters } from './protocol.ts';

/** Typical times, in microseconds. */
export interface Timing {
  readonly read: number;
  readonly program: number;
  readonly erase: number;
}

export interface NandPart extends Parameters {
  readonly id: Uint8Array;
  readonly timing: Timing;
  parameterPage(): Uint8Array | undefined;
}

interface NamedPart extends NandPart {
  readonly vendor: string;
  readonly name: string;
}

const SMALL = { pageSize: 512, oobSize: 16, eraseSize: 16 * KiB };
const LARGE = { pageSize: 2048, oobSize: 64, eraseSize: 128 * KiB };
const HUGE = { pageSize: 4096, oobSize: 224, eraseSize: 256 * KiB };
const USUAL_TIMING: Timing = { read: 25, program: 200, erase: 2000 };

/** The shortest start of a name that still tells the chip's size. */
const SHORTEST_NAME = 'K9F1G08'.length;
const MAX_BLOCKS = 0x10000;

/** The columns of the table below. */
type Row = readonly [
  vendor: string,
  name: string,
  idDigits: string,
  pages: Omit<Geometry, 'size'>,
  mebibytes: number,
  eccBits: number,
  timing: readonly [read: number, program: number, erase: number],
];

const ROWS: readonly Row[] = [
  ['samsung', 'K9F5608U0D', 'ec75', SMALL, 32, 1, [15, 200, 2000]],
  ['samsung', 'K9F1208U0C', 'ec765a3f', SMALL, 64, 1, [15, 200, 2000]],
  ['samsung', 'K9F1G08U0E', 'ecf1009541', LARGE, 128, 1, [40, 400, 4500]],
  ['winbond', 'W29N01HV', 'eff1009500', LARGE, 128, 1, [25, 250, 2000]],
  ['macronix', 'MX30LF1G18AC', 'c2f1809502', LARGE, 128, 4, [25, 300, 1000]],
  ['spansion', 'S34ML01G2', '01f1801d', LARGE, 128, 4, [25, 300, 3000]],
  ['micron', 'MT29F1G08ABADA', '2cf1809502', LARGE, 128, 4, [25, 200, 700]],
  ['micron', 'MT29F2G08ABAEA', '2cda909506', LARGE, 256, 4, [25, 200, 700]],
  ['micron', 'MT29F4G08ABADA', '2cdc909556', LARGE, 512, 4, [25, 200, 700]],
  ['micron', 'MT29F4G08ABAEA', '2cdc90a654', HUGE, 512, 8, [25, 200, 2000]],
];

function partOf([vendor, name, idDigits, pages, mebibytes, eccBits, [read, program, erase]]: Row): NamedPart {
  const id = Buffer.from(idDigits, 'hex');
  const [jedecId = 0] = id;
  const parameters = { ...pages, size: mebibytes * MiB, eccBits };
  // Samsung took no part in ONFI.
  const parameterPage = () => (vendor === 'samsung' ? undefined : encodeParameters(vendor, name, jedecId, parameters));
  return { ...parameters, vendor, name, id, timing: { read, program, erase }, parameterPage };
}

export const NAND_PARTS: readonly NamedPart[] = ROWS.map(partOf);

/** By its name, in any letter case, with or without the letters for its package, or by the start of its name. */
export function requireNandPart(name: string): NamedPart {
  const wanted = name.toUpperCase();
  const fits = (part: NamedPart): boolean =>
    wanted.startsWith(part.name) || (wanted.length >= SHORTEST_NAME && part.name.startsWith(wanted));
  const part = NAND_PARTS.find(fits);
  if (part) return part;
  const known = NAND_PARTS.map((other) => other.name).join(', ');
  throw new BoardError(`unknown NAND chip '${name}'; the known chips are ${known}`, 'ENODEV');
}

/** The chip that is soldered there: described by `sandbox,` properties, or else named in `compatible`. */
export function fittedPart(node: DtNode): NandPart {
  const id = node.bytes('sandbox,id');
  const name = node.string('compatible');
  if (!id && name) return requireNandPart(name.replace(/^.*,/, ''));
  if (!id?.length) throw new BoardError('give it sandbox,id and its sizes, or name a chip in compatible');
  const pageSize = node.u32('sandbox,pagesize') ?? 0;
  const oobSize = node.u32('sandbox,oobsize') ?? 0;
  const eraseSize = node.u32('sandbox,erasesize') ?? 0;
  const pages = node.u32('sandbox,pages') ?? 0;
  const geometry = { pageSize, oobSize, eraseSize, size: pages * pageSize };
  checkGeometry(geometry);
  const page = node.bytes('sandbox,onfi');
  const eccBits = (page && decodeParameters(page)?.eccBits) ?? 1;
  return { ...geometry, eccBits, id, timing: USUAL_TIMING, parameterPage: () => page };
}

function checkGeometry(geometry: Geometry): void {
  const { pageSize, oobSize, size } = geometry;
  if (!isPowerOfTwoBetween(pageSize, 512, 16 * KiB)) {
    throw new BoardError('sandbox,pagesize must be a power of two from 512 to 16384');
  }
  if (oobSize < 16 || oobSize > pageSize / 4) {
    throw new BoardError('sandbox,oobsize must be from 16 to a quarter of a page');
  }
  if (!isPowerOfTwoBetween(pagesPerBlock(geometry), 2, 1024)) {
    throw new BoardError('sandbox,erasesize must be a power of two, from 2 to 1024 pages');
  }
  const blocks = blockCount(geometry);
  if (!Number.isInteger(blocks) || blocks < 1 || blocks > MAX_BLOCKS || size > 8 * GiB) {
    throw new BoardError('sandbox,pages must make 1 to 65536 whole blocks, and at most 8 GiB');
  }
}
