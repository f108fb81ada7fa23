import type { BlockDevice } from '../../../drivers/block/block-device.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { hex } from '../../../lib/numbers.ts';
import { u8 } from '../../../lib/record.ts';
import { formatUuid } from '../../../lib/uuid.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { type GptEntry, LEGACY_BOOTABLE } from '../../storage/partitions/gpt/format.ts';
import { PARTITION_TYPES, typeGuid } from '../../storage/partitions/gpt/types.ts';
import { usableBlocks, writeGpt } from '../../storage/partitions/gpt/write.ts';
import { type Fields, hasFlag, parseBlocks, parseLayout } from '../../storage/partitions/layout-text.ts';
import { forceTable, type Partition } from '../../storage/partitions/partitions.ts';
import { SpokenFailure, warnOfBadSpans } from './table-command.ts';

export const MAX_NAME_LENGTH = 31;
const INCOMPLETE = 'Partition list incomplete';

/** A start of 0 follows the partition before; a size of 0 in the last one takes the rest of the disk. */
export type WantedPartition = Pick<Partition, 'name' | 'start' | 'blockCount' | 'type' | 'uuid' | 'bootFlag'>;

export interface GptLayout {
  readonly guid: string;
  readonly partitions: readonly WantedPartition[];
}

const UUID_SIZE = 16;
/** The two bytes whose high bits say what kind of UUID it is. */
const UUID = { version: u8(6), variant: u8(8) };

/** Version 4, in the variant of RFC 4122. */
function randomUuid({ random }: Firmware): string {
  const bytes = Buffer.from(random.bytes(UUID_SIZE));
  UUID.version.write(bytes, (UUID.version.read(bytes) & 0x0f) | 0x40);
  UUID.variant.write(bytes, (UUID.variant.read(bytes) & 0x3f) | 0x80);
  return formatUuid(bytes);
}

/** A value of the form `${name}` is that variable, which is given a new UUID if it is not set. */
function expand(firmware: Firmware, value: ByteString | undefined): ByteString | undefined {
  const variable = /^\$\{(.+)\}$/.exec(value ?? '')?.[1];
  if (variable === undefined) return value;
  if (firmware.env.get(variable) === undefined) firmware.env.set(variable, randomUuid(firmware));
  return firmware.env.get(variable) ?? value;
}

function parsePartition(firmware: Firmware, fields: Fields, blockSize: number): WantedPartition {
  const field = (key: string): ByteString | undefined => expand(firmware, fields.get(key));
  const uuid = field('uuid') ?? randomUuid(firmware);
  const type = typeGuid(field('type') ?? PARTITION_TYPES.data);
  const name = field('name');
  if (name === undefined || name.length > MAX_NAME_LENGTH) throw new SpokenFailure(INCOMPLETE);
  const size = field('size');
  if (size === undefined) throw new SpokenFailure(INCOMPLETE);
  const blockCount = parseBlocks(size, blockSize);
  const start = parseBlocks(field('start') ?? '', blockSize);
  return { name, uuid, type, start, blockCount, bootFlag: hasFlag(fields, 'bootable') };
}

export function parseGptLayout(firmware: Firmware, { blockSize }: BlockDevice, text: ByteString): GptLayout {
  const { diskId, partitions } = parseLayout(text);
  const guid = expand(firmware, diskId) ?? randomUuid(firmware);
  if (partitions.length === 0) {
    throw new SpokenFailure(text.includes(';') ? INCOMPLETE : 'Error: is the partitions string NULL-terminated?');
  }
  return { guid, partitions: partitions.map((fields) => parsePartition(firmware, fields, blockSize)) };
}

/** The text that `parseGptLayout` reads back. */
export function formatGptLayout({ blockSize }: BlockDevice, { guid, partitions }: GptLayout): ByteString {
  const groups = partitions.map(({ name, start, blockCount, type, uuid, bootFlag }) => {
    const place = `start=0x${hex(start * blockSize)},size=0x${hex(blockCount * blockSize)}`;
    return `name=${name},${place},type=${type},uuid=${uuid}${bootFlag ? ',bootable' : ''};`;
  });
  return `uuid_disk=${guid};${groups.join('')}`;
}

export function writeGptLayout(firmware: Firmware, device: BlockDevice, { guid, partitions }: GptLayout): void {
  const usable = usableBlocks(device);
  let free = usable.first;
  const entries = partitions.map(({ name, start, blockCount, type, uuid, bootFlag }, index): GptEntry => {
    const first = start || free;
    const takesTheRest = blockCount === 0 && index === partitions.length - 1;
    const last = takesTheRest ? usable.last : first + blockCount - 1;
    free = last + 1;
    return { number: index + 1, name, type, guid: uuid, first, last, attributes: bootFlag ? LEGACY_BOOTABLE : 0n };
  });
  writeGpt(device, guid, entries);
  forceTable(firmware, device);
  const spans = entries.map(({ first, last }) => ({ start: first, blockCount: last + 1 - first }));
  warnOfBadSpans(firmware, device, spans);
}
