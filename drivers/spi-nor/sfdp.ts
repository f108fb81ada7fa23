import { KiB } from '../../lib/numbers.ts';
import { OP } from './instructions.ts';
import type { Part } from './parts.ts';

const TABLE_OFFSET = 0x30;
const TABLE_DWORDS = 9;

/**
 * The Serial Flash Discoverable Parameters of a part: the header and the basic table of JESD216 revision 1.0.
 * It offers no dual or quad reads, since the bus has one data line each way.
 */
export function sfdpArea(part: Part): Uint8Array {
  const area = Buffer.alloc(256, 0xff);
  area.write('SFDP', 'latin1');
  area.set([0, 1, 0, 0xff, 0, 0, 1, TABLE_DWORDS, TABLE_OFFSET, 0, 0, 0xff], 4);

  const table = area.subarray(TABLE_OFFSET, TABLE_OFFSET + TABLE_DWORDS * 4);
  const erases4k = 0xe5;
  const threeOrFourAddressBytes = 0x02;
  table.set([erases4k, OP.SSE, 0x80 | (part.fourByte ? threeOrFourAddressBytes : 0)]);
  table.writeUInt32LE(part.size * 8 - 1, 4);
  table.fill(0, 8, 16);
  table.set([0xee, 0xff, 0xff, 0xff, 0xff, 0xff, 0, 0xff, 0xff, 0xff, 0, 0xff], 16);
  for (let type = 0; type < 4; type++) {
    const size = [...part.smallErases, part.sectorSize][type];
    const opcode = size === 4 * KiB ? OP.SSE : size === part.sectorSize ? OP.SE : OP.BE32;
    table.set(size ? [Math.log2(size), opcode] : [0, 0xff], 28 + type * 2);
  }
  return area;
}
