// Partition tables: GPT, as the UEFI specification has it (gpt/), and the DOS table with its chain of logical
// partitions (dos/). Start here: `listPartitions` gives the partitions of either kind in one shape. specification.ts
// reads the `mmc 0:1` that commands take, and layout-text.ts the text that `gpt write` and `mbr write` take.
import type { BlockDevice } from '../../../drivers/block/block-device.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { hex } from '../../../lib/numbers.ts';
import { defineSlot } from '../../../lib/slots.ts';
import type { Machine } from '../../console/machine.ts';
import type { BlockSpan } from '../block/block-volume.ts';
import { dosPartitionName } from '../block/interfaces.ts';
import { dosPartitionUuid } from './dos/format.ts';
import { hasDosTable, readDosTable } from './dos/read.ts';
import { hasBootFlag } from './gpt/format.ts';
import { hasProtectiveMbr, readGpt } from './gpt/read.ts';
import { PARTITION_TYPES } from './gpt/types.ts';

export type TableType = 'EFI' | 'DOS';

export interface Partition extends BlockSpan {
  /** From 1; 0 stands for the whole device. */
  readonly number: number;
  readonly name: ByteString;
  /** Empty for the whole device. */
  readonly uuid: string;
  /** A GUID in a GPT, two hex digits in a DOS table. */
  readonly type: string;
  /** Active in a DOS table, legacy-bootable in a GPT. */
  readonly bootFlag: boolean;
  /** It has the boot flag, or is an EFI system partition. */
  readonly bootable: boolean;
}

const DOS_EFI_SYSTEM = 0xef;

export function detectTable(device: BlockDevice): TableType | undefined {
  if (hasProtectiveMbr(device)) return 'EFI';
  return hasDosTable(device) ? 'DOS' : undefined;
}

/** What `part set` said of each device, by its name. */
const FORCED_TABLES = defineSlot(() => new Map<string, TableType>());

/** The kind of table that commands take the device to have. */
export function tableOf({ slots }: Machine, device: BlockDevice): TableType | undefined {
  return slots.get(FORCED_TABLES).get(device.name) ?? detectTable(device);
}

/** Without a type, the table is detected again. */
export function forceTable({ slots }: Machine, device: BlockDevice, type?: TableType): void {
  if (type) slots.get(FORCED_TABLES).set(device.name, type);
  else slots.get(FORCED_TABLES).delete(device.name);
}

/** By ascending number. Empty when there is no table, or none that is valid. */
export function listPartitions(device: BlockDevice, table = detectTable(device)): Partition[] {
  if (table === 'EFI') return gptPartitions(device);
  return table === 'DOS' ? dosPartitions(device) : [];
}

/** By its number or its name. */
export function findPartition(
  device: BlockDevice,
  key: number | ByteString,
  table = detectTable(device),
): Partition | undefined {
  return listPartitions(device, table).find(({ number, name }) => key === number || key === name);
}

export function isSystemPartition({ type }: Partition): boolean {
  return type === PARTITION_TYPES.system || type === hex(DOS_EFI_SYSTEM);
}

export function wholeDevice({ blockCount }: BlockDevice): Partition {
  return { number: 0, start: 0, blockCount, name: 'Whole Disk', uuid: '', type: '', bootFlag: false, bootable: false };
}

function gptPartitions(device: BlockDevice): Partition[] {
  return (readGpt(device)?.entries ?? []).map((entry) => ({
    number: entry.number,
    start: entry.first,
    blockCount: Math.max(entry.last + 1 - entry.first, 0),
    name: entry.name,
    uuid: entry.guid,
    type: entry.type,
    bootFlag: hasBootFlag(entry),
    bootable: hasBootFlag(entry) || entry.type === PARTITION_TYPES.system,
  }));
}

function dosPartitions(device: BlockDevice): Partition[] {
  const { diskId, entries } = readDosTable(device);
  return entries.map(({ number, start, blockCount, id, active }) => ({
    number,
    start,
    blockCount,
    name: dosPartitionName(device, number),
    uuid: dosPartitionUuid(diskId, number),
    type: hex(id, 2),
    bootFlag: active,
    bootable: active || id === DOS_EFI_SYSTEM,
  }));
}
