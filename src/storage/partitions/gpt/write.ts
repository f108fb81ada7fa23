import type { BlockDevice } from '../../../../drivers/block/block-device.ts';
import { crc32 } from '../../../../lib/crc32.ts';
import { attempt, BoardError } from '../../../../lib/errors.ts';
import { newRecord, writeRecord } from '../../../../lib/record.ts';
import { BOOT_RECORD, encodeSlots, MAX_LBA } from '../dos/format.ts';
import {
  ENTRY_SIZE,
  encodeEntry,
  type GptEntry,
  HEADER,
  HEADER_SIZE,
  headerCrc,
  PRIMARY_HEADER_BLOCK,
  PROTECTIVE_ID,
  SIGNATURE,
} from './format.ts';
import { type Gpt, readGptCopy } from './read.ts';

const ENTRY_COUNT = 128;
const REVISION = 0x10000;
const PRIMARY_ARRAY_BLOCK = 2;
/** What U-Boot keeps for the backup's array and header, whatever the size of a block. */
const BACKUP_BLOCKS = 33;

type Blocks = Pick<Gpt, 'header' | 'array'>;

/** The fields in which the two copies of a header differ. */
interface CopyPlace {
  readonly myLba: number;
  readonly alternateLba: number;
  readonly partitionEntryLba: number;
}

/** The first and last block that a new table leaves for partitions. */
export function usableBlocks({ blockSize, blockCount }: BlockDevice): { first: number; last: number } {
  const arrayBlocks = Math.ceil((ENTRY_COUNT * ENTRY_SIZE) / blockSize);
  return { first: PRIMARY_ARRAY_BLOCK + arrayBlocks, last: blockCount - BACKUP_BLOCKS - 1 };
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
    encodeEntry(array, index * ENTRY_SIZE, entry);
  }
  const header = newRecord(HEADER, device.blockSize, {
    signature: SIGNATURE,
    revision: REVISION,
    headerSize: HEADER_SIZE,
    firstUsableLba: first,
    lastUsableLba: last,
    diskGuid: guid,
    numberOfPartitionEntries: ENTRY_COUNT,
    sizeOfPartitionEntry: ENTRY_SIZE,
    partitionEntryArrayCrc32: crc32(array.subarray(0, ENTRY_COUNT * ENTRY_SIZE)),
  });

  writeProtectiveMbr(device);
  writePrimary(device, { header, array }, device.blockCount - 1);
  writeBackup(device, { header, array }, device.blockCount - 1);
}

/** Rewrites a bad copy from the good one, and throws if neither is good. A backup stays where the primary puts it. */
export function repairGpt(device: BlockDevice): void {
  const primary = attempt(() => readGptCopy(device, 'primary'));
  if (primary instanceof BoardError) {
    writePrimary(device, readGptCopy(device, 'backup'), device.blockCount - 1);
    return;
  }
  const backup = attempt(() => readGptCopy(device, 'backup'));
  if (backup instanceof BoardError) writeBackup(device, primary, HEADER.alternateLba.read(primary.header));
}

/** Keeps the boot code. */
function writeProtectiveMbr(device: BlockDevice): void {
  const sector = device.readBlocks(0, 1);
  sector.fill(0, BOOT_RECORD.diskSignature.offset);
  const blockCount = Math.min(device.blockCount - 1, MAX_LBA);
  encodeSlots(sector, [{ flag: 0, id: PROTECTIVE_ID, start: PRIMARY_HEADER_BLOCK, blockCount }]);
  device.write(0, sector);
}

function writePrimary(device: BlockDevice, blocks: Blocks, backupBlock: number): void {
  const arrayEnd = PRIMARY_ARRAY_BLOCK + blocks.array.length / device.blockSize;
  if (arrayEnd > HEADER.firstUsableLba.read(blocks.header)) throw noRoom(device, 'primary');
  const place = { myLba: PRIMARY_HEADER_BLOCK, alternateLba: backupBlock, partitionEntryLba: PRIMARY_ARRAY_BLOCK };
  writeCopy(device, blocks, place);
}

function writeBackup(device: BlockDevice, blocks: Blocks, backupBlock: number): void {
  const arrayBlock = HEADER.lastUsableLba.read(blocks.header) + 1;
  const arrayEnd = arrayBlock + blocks.array.length / device.blockSize;
  if (arrayEnd > backupBlock || backupBlock >= device.blockCount) throw noRoom(device, 'backup');
  writeCopy(device, blocks, { myLba: backupBlock, alternateLba: PRIMARY_HEADER_BLOCK, partitionEntryLba: arrayBlock });
}

function noRoom(device: BlockDevice, copy: Gpt['copy']): BoardError {
  return new BoardError(`the GPT of ${device.name} leaves no room for its ${copy} copy`);
}

/** Ends with a flush, so that a power cut never finds both copies half written. */
function writeCopy(device: BlockDevice, blocks: Blocks, place: CopyPlace): void {
  const header = Buffer.from(blocks.header);
  writeRecord(HEADER, header, place);
  HEADER.headerCrc32.write(header, headerCrc(header));
  device.write(place.myLba, header);
  device.write(place.partitionEntryLba, blocks.array);
  device.flush();
}
