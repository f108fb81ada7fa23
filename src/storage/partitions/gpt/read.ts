import type { BlockDevice } from '../../../../drivers/block/block-device.ts';
import { crc32 } from '../../../../lib/crc32.ts';
import { attempt, BoardError } from '../../../../lib/errors.ts';
import { MiB } from '../../../../lib/numbers.ts';
import { formatGuid } from '../../../../lib/uuid.ts';
import { decodeSlots } from '../dos/format.ts';
import {
  decodeEntry,
  ENTRY_SIZE,
  type GptEntry,
  HEADER,
  HEADER_SIZE,
  headerCrc,
  PROTECTIVE_ID,
  readBlockNumber,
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
  return decodeSlots(device.readBlocks(0, 1)).some(({ id, start }) => id === PROTECTIVE_ID && start === 1);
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
  const block = copy === 'primary' ? 1 : device.blockCount - 1;
  const header = device.readBlocks(block, 1);
  const size = header.readUInt32LE(HEADER.size);
  check(header.toString('latin1', 0, SIGNATURE.length) === SIGNATURE, 'has no signature');
  check(size >= HEADER_SIZE && size <= header.length, 'has a header of impossible size');
  check(headerCrc(header) === header.readUInt32LE(HEADER.crc), 'has a wrong header CRC');
  check(readBlockNumber(header, HEADER.ownBlock) === block, 'belongs in another block');
  const usable = [HEADER.firstUsable, HEADER.lastUsable].map((field) => readBlockNumber(header, field));
  check(Math.max(...usable) <= device.blockCount, 'is for a larger disk');

  const count = header.readUInt32LE(HEADER.entryCount);
  const entrySize = header.readUInt32LE(HEADER.entrySize);
  check(entrySize >= ENTRY_SIZE && count * entrySize <= MAX_ARRAY_BYTES, 'has an array of impossible size');
  const arrayBlocks = Math.ceil((count * entrySize) / device.blockSize);
  const array = device.readBlocks(readBlockNumber(header, HEADER.arrayBlock), arrayBlocks);
  check(crc32(array.subarray(0, count * entrySize)) === header.readUInt32LE(HEADER.arrayCrc), 'has a wrong array CRC');

  const entries: GptEntry[] = [];
  for (let index = 0; index < count; index++) {
    const entry = decodeEntry(array.subarray(index * entrySize), index + 1);
    if (entry) entries.push(entry);
  }
  return { copy, guid: formatGuid(header.subarray(HEADER.guid, HEADER.arrayBlock)), entries, header, array };
}
