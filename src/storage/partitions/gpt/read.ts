import type { BlockDevice } from '../../../../drivers/block/block-device.ts';
import { crc32 } from '../../../../lib/crc32.ts';
import { attempt, BoardError } from '../../../../lib/errors.ts';
import { MiB } from '../../../../lib/numbers.ts';
import { readRecord } from '../../../../lib/record.ts';
import { decodeSlots } from '../dos/format.ts';
import {
  decodeEntry,
  ENTRY_SIZE,
  type GptEntry,
  HEADER,
  HEADER_SIZE,
  headerCrc,
  PRIMARY_HEADER_BLOCK,
  PROTECTIVE_ID,
  SIGNATURE,
} from './format.ts';

/** 64 times the usual array: more than any tool makes. */
const MAX_ARRAY_BYTES = MiB;

/** One of the two copies of a table, with its checksums right. */
export interface Gpt {
  readonly copy: 'primary' | 'backup';
  readonly guid: string;
  /** Those in use. */
  readonly entries: readonly GptEntry[];
  /** The blocks as they are on the disk. */
  readonly header: Buffer;
  readonly array: Buffer;
}

export function hasProtectiveMbr(device: BlockDevice): boolean {
  if (device.blockCount === 0) return false;
  const slots = decodeSlots(device.readBlocks(0, 1));
  return slots.some(({ id, start }) => id === PROTECTIVE_ID && start === PRIMARY_HEADER_BLOCK);
}

/** The primary table, or the backup when that one is bad. */
export function readGpt(device: BlockDevice): Gpt | undefined {
  for (const copy of ['primary', 'backup'] as const) {
    const table = attempt(() => readGptCopy(device, copy));
    if (!(table instanceof BoardError)) return table;
  }
  return undefined;
}

/** Throws what is wrong with it. */
export function readGptCopy(device: BlockDevice, copy: Gpt['copy']): Gpt {
  const check = (condition: boolean, fault: string): void => {
    if (!condition) throw new BoardError(`the ${copy} GPT of ${device.name} ${fault}`, 'EUCLEAN');
  };
  const block = copy === 'primary' ? PRIMARY_HEADER_BLOCK : device.blockCount - 1;
  const header = device.readBlocks(block, 1);
  const fields = readRecord(HEADER, header);
  check(fields.signature === SIGNATURE, 'has no signature');
  check(fields.headerSize >= HEADER_SIZE && fields.headerSize <= header.length, 'has a header of impossible size');
  check(headerCrc(header) === fields.headerCrc32, 'has a wrong header CRC');
  check(fields.myLba === block, 'belongs in another block');
  check(Math.max(fields.firstUsableLba, fields.lastUsableLba) <= device.blockCount, 'is for a larger disk');

  const { numberOfPartitionEntries: count, sizeOfPartitionEntry: entrySize } = fields;
  const arraySize = count * entrySize;
  check(entrySize >= ENTRY_SIZE && arraySize <= MAX_ARRAY_BYTES, 'has an array of impossible size');
  const array = device.readBlocks(fields.partitionEntryLba, Math.ceil(arraySize / device.blockSize));
  check(crc32(array.subarray(0, arraySize)) === fields.partitionEntryArrayCrc32, 'has a wrong array CRC');

  const entries: GptEntry[] = [];
  for (let index = 0; index < count; index++) {
    const entry = decodeEntry(array, index * entrySize, index + 1);
    if (entry) entries.push(entry);
  }
  return { copy, guid: fields.diskGuid, entries, header, array };
}
