import type { DtNode } from '../../dts/node.ts';
import { BoardError } from '../../lib/errors.ts';
import { KiB } from '../../lib/numbers.ts';

export interface EepromPart {
  readonly size: number;
  /** One write reaches one page, and wraps inside it. */
  readonly pageSize: number;
  /** Address bits that do not fit in these bytes go into the chip's bus address. */
  readonly offsetLength: number;
}

/** The longest that a write takes, tWR in the datasheets. */
export const WRITE_CYCLE_MICROS = 5000;

const DEFAULT_SIZE = 256;
const MAX_SIZE = 256 * KiB;
const MAX_SIZE_WITH_ONE_OFFSET_BYTE = 2 * KiB;

export const NAMED_PARTS: Readonly<Record<string, readonly [size: number, pageSize: number]>> = {
  'atmel,24c01': [128, 8],
  'atmel,24c02': [256, 8],
  'atmel,24c04': [512, 16],
  'atmel,24c08': [KiB, 16],
  'atmel,24c16': [2 * KiB, 16],
  'atmel,24c32': [4 * KiB, 32],
  'atmel,24c64': [8 * KiB, 32],
  'atmel,24c128': [16 * KiB, 64],
  'atmel,24c256': [32 * KiB, 64],
  'atmel,24c512': [64 * KiB, 128],
  'atmel,24c1024': [128 * KiB, 256],
};

/** The part that a node on the bus describes. One that has neither a known name nor a `pagesize` is a single page. */
export function partOf(node: DtNode): EepromPart {
  const name = node.strings('compatible').find((compatible) => Object.hasOwn(NAMED_PARTS, compatible));
  const [namedSize, namedPage] = NAMED_PARTS[name ?? ''] ?? [];
  const chip = node.follow('sandbox,emul') ?? node;
  const size = chip.u32('sandbox,size') ?? node.u32('size') ?? namedSize ?? DEFAULT_SIZE;
  const pageSize = node.u32('pagesize') ?? Math.min(namedPage ?? size, size);
  if (size === 0 || size > MAX_SIZE) {
    throw new BoardError(`${node.path}: an EEPROM holds 1 to ${MAX_SIZE} bytes, not ${size}`);
  }
  if (size % pageSize !== 0) {
    throw new BoardError(`${node.path}: ${size} bytes do not divide into pages of ${pageSize}`);
  }
  return { size, pageSize, offsetLength: size > MAX_SIZE_WITH_ONE_OFFSET_BYTE ? 2 : 1 };
}

/** How many bytes one bus address reaches. */
export function blockSize({ offsetLength }: EepromPart): number {
  return 256 ** offsetLength;
}
