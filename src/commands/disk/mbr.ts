import type { BlockDevice } from '../../../drivers/block/block-device.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { scanNumber } from '../../../lib/parse-number.ts';
import { defineCommand } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { type DosEntry, isExtended } from '../../storage/partitions/dos/format.ts';
import { readDosTable } from '../../storage/partitions/dos/read.ts';
import { layOutDos, writeDosTable } from '../../storage/partitions/dos/write.ts';
import { hasFlag, parseBlocks, parseLayout } from '../../storage/partitions/layout-text.ts';
import { forceTable } from '../../storage/partitions/partitions.ts';
import { badSignatureLine } from './partition-map.ts';
import { SpokenFailure, type TableAction, tableCommand, warnOfBadSpans } from './table-command.ts';

function parseBits(text: ByteString, bits: number): number {
  return Number(BigInt.asUintN(bits, scanNumber(text, 0).value));
}

function parseDosLayout(
  { env }: Firmware,
  { blockSize }: BlockDevice,
  given: ByteString | undefined,
): { diskId: number; wanted: DosEntry[] } {
  const text = given ?? env.get('mbr_parts');
  const badLayout = (): BoardError => new SpokenFailure(`MBR: failed to setup partitions from "${text ?? '<NULL>'}"`);
  const { diskId = '', partitions } = parseLayout(text ?? '');
  if (partitions.length === 0) throw badLayout();
  const wanted = partitions.map((fields, index) => {
    const size = fields.get('size');
    const id = fields.get('id');
    if (size === undefined || id === undefined) throw badLayout();
    return {
      number: index + 1,
      id: parseBits(id, 8),
      start: parseBlocks(fields.get('start') ?? '', blockSize),
      blockCount: parseBlocks(size, blockSize),
      active: hasFlag(fields, 'bootable'),
    };
  });
  return { diskId: parseBits(diskId, 32), wanted };
}

const write: TableAction = {
  name: 'write',
  summary: 'write a new table, from $mbr_parts unless a layout is given',
  usage: '[<layout>]',
  details: [
    'A layout is [uuid_disk=<id>;]<partition>[;<partition>...], and a partition is',
    'size=<bytes>,id=<type>[,start=<bytes>][,bootable]. size=- takes what the others leave.',
    'Those after the fourth are logical, and need an extended one (id=0x05) among the first four.',
  ].join('\n'),
  run(firmware, device, [text]) {
    firmware.console.print('MBR: write ');
    const { diskId, wanted } = parseDosLayout(firmware, device, text);
    const entries = attempt(() => layOutDos(device, wanted));
    if (entries instanceof BoardError) {
      throw new SpokenFailure(`${entries.message}\nMBR: failed to layout partitions on the device`);
    }
    writeDosTable(device, diskId, entries);
    forceTable(firmware, device);
    const holdingData = entries.filter(({ id }) => !isExtended(id));
    warnOfBadSpans(firmware, device, holdingData);
  },
};

/** A start or a size of 0 in the layout matches any. */
function matches(found: DosEntry, { id, start, blockCount }: DosEntry): boolean {
  const startMatches = start === 0 || found.start === start;
  const sizeMatches = blockCount === 0 || found.blockCount === blockCount;
  return found.id === id && startMatches && sizeMatches;
}

const verify: TableAction = {
  name: 'verify',
  summary: 'check that types, sizes and starts are those of a layout',
  usage: '[<layout>]',
  run(firmware, device, [text]) {
    firmware.console.print('MBR: verify ');
    const { wanted } = parseDosLayout(firmware, device, text);
    const { entries, badSignature } = readDosTable(device);
    for (const entry of wanted) {
      const found = entries.find(({ number }) => number === entry.number);
      if (!found && badSignature !== undefined) throw new SpokenFailure(badSignatureLine(badSignature));
      if (!found || !matches(found, entry)) {
        throw new BoardError(`partition ${entry.number} of ${device.name} is not as the layout has it`);
      }
    }
  },
};

export const mbr = defineCommand({
  name: 'mbr',
  summary: 'write or check a DOS partition table',
  exactSubcommands: true,
  subcommands: [write, verify].map((action) => tableCommand('mbr', action)),
});
