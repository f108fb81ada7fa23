import type { Extent } from '../../../drivers/flash/mtd.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { hex, KiB } from '../../../lib/numbers.ts';
import { scanNumber } from '../../../lib/parse-number.ts';
import type { FlashChip } from './chips.ts';

export interface Partition extends Extent {
  readonly name: ByteString;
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

const UNITS = 'kmg';
const MIN_SIZE = 4 * KiB;
/** What a made-up name has for a size or an offset that was left out. */
const UNSPECIFIED = 0xffffffff;

/** Splits `nand0` from what follows it. */
export function scanChipName(text: ByteString): { name: string; rest: ByteString } {
  const [, type, number, rest = ''] = /^(nand|nor|onenand|spi-nand)(\d*)(.*)$/s.exec(text) ?? [];
  if (!type) throw new BoardError(`incorrect device type in ${text}`);
  if (!number) throw new BoardError(`incorrect device number in ${text}`);
  return { name: `${type === 'onenand' ? 'nand' : type}${Number(number)}`, rest };
}

/** `nand0=omap2-nand.0,nor0=spi0.0`: the chips by Linux's names. */
export function parseMtdids(text: ByteString, chips: readonly FlashChip[]): Map<ByteString, FlashChip> {
  const ids = new Map<ByteString, FlashChip>();
  for (const entry of text.split(',').filter(Boolean)) {
    const { name, rest } = scanChipName(entry);
    if (!rest.startsWith('=')) throw new BoardError('mtdids: incorrect <dev-num>');
    const chip = chips.find((chip) => chip.name === name);
    if (!chip) throw new BoardError(`Device ${name} not found!`, 'ENODEV');
    if ([...ids.values()].includes(chip))
      throw new BoardError(`device id ${name} redefined, please correct mtdids variable`);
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

function scanSize(text: ByteString): { value: number; rest: ByteString } {
  const { value, rest } = scanNumber(text, 0);
  const power = rest ? UNITS.indexOf(rest.charAt(0).toLowerCase()) + 1 : 0;
  return { value: Number(value) * KiB ** power, rest: rest.slice(power ? 1 : 0) };
}

/** `1m(boot)ro,512k@2m(env),-(rest)`. A partition without an offset follows the one before it, or starts at `next`. */
export function parsePartitions(id: ByteString, chip: FlashChip, text: ByteString, next = 0): Partition[] {
  const partitions: Partition[] = [];
  for (let rest = text; rest !== ''; rest = rest.slice(1)) {
    const size = rest.startsWith('-') ? undefined : scanSize(rest);
    if (size && size.value < MIN_SIZE) throw new BoardError(`partition size too small (${hex(size.value)})`);
    rest = size?.rest ?? rest.slice(1);
    const given = rest.startsWith('@') ? scanSize(rest.slice(1)) : undefined;
    const [tail = '', name, readOnly] = /^(?:\(([^)]*)\))?(ro)?/.exec(given?.rest ?? rest) ?? [];
    rest = (given?.rest ?? rest).slice(tail.length);
    if (!tail && rest.startsWith('(')) throw new BoardError('no closing ) found in partition name');
    if (name === '') throw new BoardError('empty partition name');
    if (rest && !rest.startsWith(','))
      throw new BoardError(`unexpected character '${rest[0]}' at the end of partition`);
    if (rest && !size) throw new BoardError('no partitions allowed after a fill-up partition');
    const previous = partitions.at(-1);
    const offset = given?.value ?? (previous ? previous.offset + previous.size : next);
    const partition = {
      name: name ?? `0x${hex(size?.value ?? UNSPECIFIED, 8)}@0x${hex(given?.value ?? UNSPECIFIED, 8)}`,
      ...{ offset, size: size?.value ?? chip.open().size - offset },
      ...{ readOnly: readOnly !== undefined, unnamed: name === undefined },
    };
    checkPlace(id, chip, partition);
    partitions.push(partition);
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

function formatAmount(bytes: number): string {
  const power = [3, 2, 1].find((power) => bytes % KiB ** power === 0) ?? 0;
  return `${bytes / KiB ** power}${UNITS[power - 1] ?? ''}`;
}

export function formatMtdparts(layouts: readonly ChipLayout[]): ByteString {
  const entries = layouts
    .filter(({ partitions }) => partitions.length > 0)
    .map(({ id, partitions }) => {
      const words = partitions.map(({ name, offset, size, readOnly, unnamed }, index) => {
        const previous = partitions[index - 1];
        const follows = offset === (previous ? previous.offset + previous.size : 0);
        return `${formatAmount(size)}${follows ? '' : `@${formatAmount(offset)}`}${unnamed ? '' : `(${name})`}${readOnly ? 'ro' : ''}`;
      });
      return `${id}:${words.join(',')}`;
    });
  return entries.join(';');
}
