import type { BlockDevice } from '../../../../drivers/block/block-device.ts';
import { crc32 } from '../../../../lib/crc32.ts';
import { attempt, BoardError } from '../../../../lib/errors.ts';
import { DISK_ID_OFFSET, encodeSlots } from '../dos/format.ts';
import {
  ENTRY_SIZE,
  encodeEntry,
  type GptEntry,
  HEADER,
  HEADER_SIZE,
  headerCrc,
  PROTECTIVE_ID,
  readBlockNumber,
  SIGNATURE,
  writeGuid,
} from './format.ts';
import { type Gpt, readGptCopy } from './read.ts';

const ENTRY_COUNT = 128;
const REVISION = 0x10000;
const PRIMARY_HEADER_BLOCK = 1;
const PRIMARY_ARRAY_BLOCK = 2;

type Blocks = Pick<Gpt, 'header' | 'array'>;

/** The first and last block that a new table leaves for partitions. U-Boot keeps 33 at the end for any block size. */
export function usableBlocks({ blockSize, blockCount }: BlockDevice): { first: number; last: number } {
  return { first: PRIMARY_ARRAY_BLOCK + Math.ceil((ENTRY_COUNT * ENTRY_SIZE) / blockSize), last: blockCount - 34 };
}

/** Writes a new table, with the entries in their order. Nothing is written unless all of it is valid. */
export function writeGpt(device: BlockDevice, guid: string, entries: readonly GptEntry[]): void {
  const { first, last } = usableBlocks(device);
  if (entries.length > ENTRY_COUNT) throw new BoardError(`a GPT holds at most ${ENTRY_COUNT} partitions`);
  if (last < first) throw new BoardError(`${device.name} is too small for a GPT`);
  const array = Buffer.alloc((first - PRIMARY_ARRAY_BLOCK) * device.blockSize);
  for (const [index, entry] of entries.entries()) {
    if (entry.first < first || entry.first > last + 1 || entry.last > last) {
      throw new BoardError(`partition '${entry.name}' lies outside the usable blocks, ${first} to ${last}`);
    }
    encodeEntry(array.subarray(index * ENTRY_SIZE), entry);
  }
  const header = Buffer.alloc(device.blockSize);
  header.write(SIGNATURE, 'latin1');
  header.writeUInt32LE(REVISION, HEADER.revision);
  header.writeUInt32LE(HEADER_SIZE, HEADER.size);
  header.writeBigUInt64LE(BigInt(first), HEADER.firstUsable);
  header.writeBigUInt64LE(BigInt(last), HEADER.lastUsable);
  writeGuid(header, HEADER.guid, guid);
  header.writeUInt32LE(ENTRY_COUNT, HEADER.entryCount);
  header.writeUInt32LE(ENTRY_SIZE, HEADER.entrySize);
  header.writeUInt32LE(crc32(array.subarray(0, ENTRY_COUNT * ENTRY_SIZE)), HEADER.arrayCrc);

  writeProtectiveMbr(device);
  writePrimary(device, { header, array }, device.blockCount - 1);
  writeBackup(device, { header, array }, device.blockCount - 1);
}

/** Rewrites a bad copy from the good one, and throws if neither is good. A backup stays where the primary puts it. */
export function repairGpt(device: BlockDevice): void {
  const primary = attempt(() => readGptCopy(device, 'primary'));
  if (primary instanceof BoardError) writePrimary(device, readGptCopy(device, 'backup'), device.blockCount - 1);
  else if (attempt(() => readGptCopy(device, 'backup')) instanceof BoardError) {
    writeBackup(device, primary, readBlockNumber(primary.header, HEADER.otherBlock));
  }
}

/** Keeps the boot code. */
function writeProtectiveMbr(device: BlockDevice): void {
  const slot = { flag: 0, id: PROTECTIVE_ID, start: 1, blockCount: Math.min(device.blockCount - 1, 0xffffffff) };
  device.write(0, encodeSlots(device.readBlocks(0, 1).fill(0, DISK_ID_OFFSET), [slot]));
}

function writePrimary(device: BlockDevice, blocks: Blocks, backupBlock: number): void {
  const arrayEnd = PRIMARY_ARRAY_BLOCK + blocks.array.length / device.blockSize;
  if (arrayEnd > readBlockNumber(blocks.header, HEADER.firstUsable)) throw noRoom(device, 'primary');
  writeCopy(device, blocks, PRIMARY_HEADER_BLOCK, backupBlock, PRIMARY_ARRAY_BLOCK);
}

function writeBackup(device: BlockDevice, blocks: Blocks, backupBlock: number): void {
  const arrayBlock = readBlockNumber(blocks.header, HEADER.lastUsable) + 1;
  const arrayEnd = arrayBlock + blocks.array.length / device.blockSize;
  if (arrayEnd > backupBlock || backupBlock >= device.blockCount) throw noRoom(device, 'backup');
  writeCopy(device, blocks, backupBlock, PRIMARY_HEADER_BLOCK, arrayBlock);
}

function noRoom(device: BlockDevice, copy: Gpt['copy']): BoardError {
  return new BoardError(`the GPT of ${device.name} leaves no room for its ${copy} copy`);
}

/** Ends with a flush, so that a power cut never finds both copies half written. */
function writeCopy(
  device: BlockDevice,
  blocks: Blocks,
  ownBlock: number,
  otherBlock: number,
  arrayBlock: number,
): void {
  const header = Buffer.from(blocks.header);
  header.writeBigUInt64LE(BigInt(ownBlock), HEADER.ownBlock);
  header.writeBigUInt64LE(BigInt(otherBlock), HEADER.otherBlock);
  header.writeBigUInt64LE(BigInt(arrayBlock), HEADER.arrayBlock);
  header.writeUInt32LE(headerCrc(header), HEADER.crc);
  device.write(ownBlock, header);
  device.write(arrayBlock, blocks.array);
  device.flush();
}
