import type { BlockDevice } from '../../drivers/block/block-device.ts';
import type { ByteString } from '../../lib/bytes.ts';
import { hex } from '../../lib/numbers.ts';
import type { Extent } from './block-volume.ts';
import { hasDosTable, readDosTable } from './dos/read.ts';
import { isBootable } from './gpt/format.ts';
import { hasProtectiveMbr, readGpt } from './gpt/read.ts';

export type TableType = 'EFI' | 'DOS';

export interface Partition extends Extent {
  /** From 1; 0 stands for the whole device. */
  readonly number: number;
  readonly name: ByteString;
  /** Empty for the whole device. */
  readonly uuid: string;
  /** A GUID in a GPT, two hex digits in a DOS table. */
  readonly type: string;
  /** It has the boot flag, or is an EFI system partition. */
  readonly bootable: boolean;
}

const DOS_NAME_STEMS: Readonly<Record<string, string>> = { mmc: 'mmcsd', sata: 'hd' };
const DOS_EFI_SYSTEM = 0xef;

export function detectTable(device: BlockDevice): TableType | undefined {
  if (hasProtectiveMbr(device)) return 'EFI';
  return hasDosTable(device) ? 'DOS' : undefined;
}

/** By ascending number. Empty when there is no table, or none that is valid. */
export function listPartitions(device: BlockDevice, table = detectTable(device)): Partition[] {
  if (table === 'EFI') return gptPartitions(device);
  return table === 'DOS' ? dosPartitions(device) : [];
}

/** By its number or its name. */
export function findPartition(device: BlockDevice, key: number | ByteString): Partition | undefined {
  return listPartitions(device).find(({ number, name }) => key === number || key === name);
}

export function wholeDevice({ blockCount }: BlockDevice): Partition {
  return { number: 0, start: 0, blockCount, name: 'Whole Disk', uuid: '', type: '', bootable: false };
}

function gptPartitions(device: BlockDevice): Partition[] {
  return (readGpt(device)?.entries ?? []).map((entry) => ({
    number: entry.number,
    start: entry.first,
    blockCount: Math.max(entry.last + 1 - entry.first, 0),
    name: entry.name,
    uuid: entry.guid,
    type: entry.type,
    bootable: isBootable(entry),
  }));
}

function dosPartitions(device: BlockDevice): Partition[] {
  const { diskId, entries } = readDosTable(device);
  const stem = (DOS_NAME_STEMS[device.iface] ?? 'xx') + String.fromCharCode(0x61 + device.number);
  return entries.map(({ number, start, blockCount, id, active }) => ({
    ...{ number, start, blockCount },
    name: `${stem}${number}`,
    uuid: `${hex(diskId, 8)}-${hex(number, 2)}`,
    type: hex(id, 2),
    bootable: active || id === DOS_EFI_SYSTEM,
  }));
}
