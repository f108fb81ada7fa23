import type { BlockDevice } from '../../../drivers/block/block-device.ts';
import { hex } from '../../../lib/numbers.ts';
import type { Machine } from '../../console/machine.ts';
import { dosPartitionUuid, isExtended } from '../../storage/partitions/dos/format.ts';
import { readDosTable } from '../../storage/partitions/dos/read.ts';
import { readGpt } from '../../storage/partitions/gpt/read.ts';
import { describeType } from '../../storage/partitions/gpt/types.ts';
import { tableOf } from '../../storage/partitions/partitions.ts';

export function badSignatureLine(signature: number): string {
  return `bad MBR sector signature 0x${hex(signature, 4)}`;
}

function gptLines(device: BlockDevice): string[] {
  const table = readGpt(device);
  if (!table) return [];
  return [
    'Part\tStart LBA\tEnd LBA\t\tName\n\tAttributes\n\tType GUID\n\tPartition GUID',
    ...table.entries.flatMap(({ number, first, last, name, attributes, type, guid }) => [
      `${String(number).padStart(3)}\t0x${hex(first, 8)}\t0x${hex(last, 8)}\t"${name}"`,
      `\tattrs:\t0x${hex(attributes, 16)}`,
      `\ttype:\t${type}\n\t\t(${describeType(type)})`,
      `\tguid:\t${guid}`,
    ]),
  ];
}

function dosLines(device: BlockDevice): string[] {
  const { diskId, entries, badSignature } = readDosTable(device);
  const rows = entries.map(({ number, start, blockCount, id, active }) =>
    [
      String(number).padStart(3),
      String(start).padEnd(10),
      String(blockCount).padEnd(10),
      dosPartitionUuid(diskId, number),
      `${hex(id, 2)}${isExtended(id) ? ' Extd' : ''}${active ? ' Boot' : ''}`,
    ].join('\t'),
  );
  const fault = badSignature === undefined ? [] : [badSignatureLine(badSignature)];
  return ['Part\tStart Sector\tNum Sectors\tUUID\t\tType', ...rows, ...fault];
}

/** What `part list` and `mmc part` show. */
export function printPartitionMap(machine: Machine, device: BlockDevice): void {
  const table = tableOf(machine, device);
  if (!table) {
    machine.console.println('## Unknown partition table type 0');
    return;
  }
  const heading = `\nPartition Map for ${device.iface} device ${device.number}  --   Partition Type: ${table}\n`;
  const lines = table === 'EFI' ? gptLines(device) : dosLines(device);
  machine.console.println([heading, ...lines].join('\n'));
}
