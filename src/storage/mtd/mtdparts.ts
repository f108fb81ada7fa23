// The text of the variables `mtdids` and `mtdparts`. The second has the syntax of Linux's `mtdparts=` argument.
import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { GiB, hex, KiB, MiB } from '../../../lib/numbers.ts';
import { scanNumber } from '../../../lib/parse-number.ts';
import type { FlashChip } from './chips.ts';

export interface Partition {
  readonly name: ByteString;
  /** From the start of the chip. */
  readonly offset: number;
  readonly size: number;
  readonly readOnly: boolean;
  /** Its name was made up, so it is not written back into `mtdparts`. */
  readonly unnamed?: boolean;
}

/** One chip's share of `mtdparts`. `id` is what Linux calls the chip. */
export interface ChipLayout {
  readonly id: ByteString;
  readonly chip: FlashChip;
  readonly partitions: readonly Partition[];
}

/** The chips by Linux's names for them. */
export type ChipIds = ReadonlyMap<ByteString, FlashChip>;

/** One partition as it is written. What is left out is undefined. */
interface PartitionText {
  /** Undefined for `-`, which takes the rest of the chip. */
  readonly size: number | undefined;
  readonly offset: number | undefined;
  readonly name: ByteString | undefined;
  readonly readOnly: boolean;
  /** What follows it and its comma. */
  readonly rest: ByteString;
}

/** From the largest. */
const UNITS = [
  { letter: 'g', bytes: GiB },
  { letter: 'm', bytes: MiB },
  { letter: 'k', bytes: KiB },
];
const MIN_SIZE = 4 * KiB;
/** What a made-up name has for a size or an offset that was left out. */
const UNSPECIFIED = 0xffffffff;

/** Where a partition without an offset starts, after `previous` or as the first. */
export function endOf(previous: Partition | undefined): number {
  return previous ? previous.offset + previous.size : 0;
}

/** Splits `nand0` from what follows it. */
export function scanChipName(text: ByteString): { name: string; rest: ByteString } {
  const [, type, number, rest = ''] = /^(nand|nor|onenand|spi-nand)(\d*)(.*)$/s.exec(text) ?? [];
  if (!type) throw new BoardError(`incorrect device type in ${text}`);
  if (!number) throw new BoardError(`incorrect device number in ${text}`);
  return { name: `${type === 'onenand' ? 'nand' : type}${Number(number)}`, rest };
}

/** `nand0=omap2-nand.0,nor0=spi0.0`. */
export function parseMtdids(text: ByteString, chips: readonly FlashChip[]): ChipIds {
  const ids = new Map<ByteString, FlashChip>();
  for (const entry of text.split(',').filter(Boolean)) {
    const { name, rest } = scanChipName(entry);
    if (!rest.startsWith('=')) throw new BoardError('mtdids: incorrect <dev-num>');
    const chip = chips.find((chip) => chip.name === name);
    if (!chip) throw new BoardError(`Device ${name} not found!`, 'ENODEV');
    if ([...ids.values()].includes(chip)) {
      throw new BoardError(`device id ${name} redefined, please correct mtdids variable`);
    }
    ids.set(rest.slice(1), chip);
  }
  return ids;
}

/** Each `<id>:<partitions>` of `mtdparts`. */
export function splitMtdparts(text: ByteString): [id: ByteString, partitions: ByteString][] {
  const entries = text
    .replace(/^mtdparts=/, '')
    .split(';')
    .filter(Boolean);
  return entries.map((entry) => {
    const colon = entry.indexOf(':');
    if (colon < 0) throw new BoardError('no <mtd-id> identifier');
    return [entry.slice(0, colon), entry.slice(colon + 1)];
  });
}

function scanAmount(text: ByteString): { value: number; rest: ByteString } {
  const { value, rest } = scanNumber(text, 0);
  const unit = UNITS.find(({ letter }) => letter === rest.charAt(0).toLowerCase());
  return unit ? { value: Number(value) * unit.bytes, rest: rest.slice(1) } : { value: Number(value), rest };
}

/** `<size>[@<offset>][(<name>)][ro]`, at the start of `text`. */
function scanPartition(text: ByteString): PartitionText {
  const size = text.startsWith('-') ? undefined : scanAmount(text);
  if (size && size.value < MIN_SIZE) throw new BoardError(`partition size too small (${hex(size.value)})`);
  let rest = size ? size.rest : text.slice(1);

  const offset = rest.startsWith('@') ? scanAmount(rest.slice(1)) : undefined;
  if (offset) rest = offset.rest;

  let name: ByteString | undefined;
  if (rest.startsWith('(')) {
    const close = rest.indexOf(')');
    if (close < 0) throw new BoardError('no closing ) found in partition name');
    name = rest.slice(1, close);
    if (name === '') throw new BoardError('empty partition name');
    rest = rest.slice(close + 1);
  }

  const readOnly = rest.startsWith('ro');
  if (readOnly) rest = rest.slice('ro'.length);

  if (rest !== '' && !rest.startsWith(',')) {
    throw new BoardError(`unexpected character '${rest.charAt(0)}' at the end of partition`);
  }
  if (rest !== '' && !size) throw new BoardError('no partitions allowed after a fill-up partition');
  return { size: size?.value, offset: offset?.value, name, readOnly, rest: rest.slice(1) };
}

function madeUpName({ size = UNSPECIFIED, offset = UNSPECIFIED }: PartitionText): ByteString {
  return `0x${hex(size, 8)}@0x${hex(offset, 8)}`;
}

/** `1m(boot)ro,512k@2m(env),-(rest)`. A partition without an offset follows the one before it, or starts at `start`. */
export function parsePartitions(id: ByteString, chip: FlashChip, text: ByteString, start = 0): Partition[] {
  const partitions: Partition[] = [];
  let next = start;
  for (let rest = text; rest !== ''; ) {
    const given = scanPartition(rest);
    const offset = given.offset ?? next;
    const partition = {
      name: given.name ?? madeUpName(given),
      offset,
      size: given.size ?? chip.open().size - offset,
      readOnly: given.readOnly,
      unnamed: given.name === undefined,
    };
    checkPlace(id, chip, partition);
    partitions.push(partition);
    next = endOf(partition);
    rest = given.rest;
  }
  return partitions;
}

function checkPlace(id: ByteString, chip: FlashChip, { name, offset, size }: Partition): void {
  const { size: chipSize, eraseSize } = chip.open();
  if (offset > chipSize) throw new BoardError(`${id}: offset ${hex(offset, 8)} beyond flash size ${hex(chipSize, 8)}`);
  if (offset + size > chipSize) throw new BoardError(`${id}: partitioning exceeds flash size`);
  // The missing space is U-Boot's.
  if (offset % eraseSize) throw new BoardError(`${chip.name}: partition (${name}) start offsetalignment incorrect`);
  if (size % eraseSize) throw new BoardError(`${chip.name}: partition (${name}) size alignment incorrect`);
}

function formatAmount(amount: number): string {
  const unit = UNITS.find(({ bytes }) => amount % bytes === 0);
  return unit ? `${amount / unit.bytes}${unit.letter}` : String(amount);
}

function formatPartition(
  { name, offset, size, readOnly, unnamed }: Partition,
  previous: Partition | undefined,
): string {
  let text = formatAmount(size);
  if (offset !== endOf(previous)) text += `@${formatAmount(offset)}`;
  if (!unnamed) text += `(${name})`;
  if (readOnly) text += 'ro';
  return text;
}

function formatLayout({ id, partitions }: ChipLayout): ByteString {
  const words = partitions.map((partition, index) => formatPartition(partition, partitions[index - 1]));
  return `${id}:${words.join(',')}`;
}

export function formatMtdparts(layouts: readonly ChipLayout[]): ByteString {
  const filled = layouts.filter(({ partitions }) => partitions.length > 0);
  return filled.map(formatLayout).join(';');
}
