import type { DtNode } from '../../dts/node.ts';
import type { ByteString } from '../../lib/bytes.ts';
import { attempt, BoardError } from '../../lib/errors.ts';
import { hex } from '../../lib/numbers.ts';
import type { Machine } from '../console/machine.ts';
import { readStored } from './persistence.ts';
import { configOfNode } from './tree-config.ts';

/**
 * The value of the cell that `consumer` calls `cellName`, if that is a child of an environment's node: the stored
 * variable of the cell's name. For `ethaddr`, a cell argument is added to the address, as the binding says.
 */
export function readNvmemCell(machine: Machine, consumer: DtNode, cellName: string): ByteString | undefined {
  const specifiers = consumer.cells('nvmem-cells');
  for (const name of consumer.strings('nvmem-cell-names')) {
    const cell = consumer.byPhandle(specifiers.shift() ?? 0);
    const [increment = 0] = specifiers.splice(0, cell?.u32('#nvmem-cell-cells') ?? 0);
    if (name !== cellName) continue;
    const config = cell?.parent && configOfNode(cell.parent);
    const image = config && attempt(() => readStored(machine, config));
    if (!cell || !image || image instanceof BoardError) return undefined;
    const value = image.entries.findLast(([variable]) => variable === cell.name)?.[1];
    return value && increment && cell.name === 'ethaddr' ? addToMac(value, increment) : value;
  }
  return undefined;
}

function addToMac(mac: ByteString, increment: number): ByteString {
  const sum = (Number.parseInt(mac.replaceAll(':', ''), 16) + increment) % 2 ** 48;
  return hex(sum, 12).replace(/..(?!$)/g, '$&:');
}
