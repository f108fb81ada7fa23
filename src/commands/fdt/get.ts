import type { FlatReader, NodeOffset } from '../../../dts/flat/reader.ts';
import { type ByteString, toHex } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { hex, upperHex } from '../../../lib/numbers.ts';
import { parseDecimal, parseHex } from '../../../lib/parse-number.ts';
import { readFdt } from '../../boot/working-fdt.ts';
import { USAGE } from '../../shell/command.ts';
import { findNode, findProperty, onWorkingTree } from './subcommand.ts';
import { asStrings } from './values.ts';

const CELL_SIZE = 4;

export const get = onWorkingTree({
  name: 'get',
  stem: 'g',
  summary: 'put something from the tree into a variable',
  usage: [
    'value <variable> <path> <property> [<index>]',
    'name <variable> <path> <index>',
    'addr <variable> <path> <property>',
    'size <variable> <path> [<property>]',
  ],
  details: [
    'value  the value, or one of its strings or cells by decimal <index>',
    'name   the name of a child, by hexadecimal <index>',
    'addr   where the value lies in RAM',
    'size   the length of the value in hexadecimal, or the number of children in decimal',
  ].join('\n'),
  minArgs: 3,
  complete: (_, args) => (args.length === 1 ? ['value', 'name', 'addr', 'size'] : []),
  run({ ram, env }, address, [what = '', variable = '', path = '', operand, ...others]) {
    const fdt = readFdt(ram, address);
    const [letter] = what;
    if (operand === undefined && letter !== 's') return USAGE;
    const node = findNode(fdt, path);
    let result: ByteString | undefined;
    if (operand === undefined) {
      result = String([...fdt.children(node)].length);
    } else if (letter === 'n') {
      result = childName(fdt, node, parseHex(operand));
    } else {
      const { value, offset } = findProperty(fdt, node, operand);
      if (letter === 'v') result = valueText(value, others.length === 1 ? parseDecimal(others.join()) : undefined);
      else if (letter === 'a') result = hex(address + offset);
      else if (letter === 's') result = hex(value.length);
      else return USAGE;
    }
    if (result === undefined) return 1;
    env.set(variable, result);
    return 0;
  },
});

function childName(fdt: FlatReader, node: NodeOffset, index: number): ByteString {
  const child = [...fdt.children(node)][index];
  if (child === undefined) throw new BoardError('libfdt node not found');
  return fdt.name(child);
}

/** Undefined when `index` is past the end. A single cell, and a value that is not whole cells, ignore it. */
function valueText(value: Buffer, index: number | undefined): ByteString | undefined {
  const strings = asStrings(value);
  if (strings) return strings[index ?? 0];
  if (value.length === CELL_SIZE) return cellText(value, 0);
  if (index === undefined || value.length === 0 || value.length % CELL_SIZE !== 0) return toHex(value);
  return index * CELL_SIZE < value.length ? cellText(value, index) : undefined;
}

function cellText(cells: Buffer, index: number): ByteString {
  return `0x${upperHex(cells.readUInt32BE(index * CELL_SIZE), 8)}`;
}
