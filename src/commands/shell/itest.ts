import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { parseHex } from '../../../lib/parse-number.ts';
import { defineCommand } from '../../shell/command.ts';
import { compare } from '../../shell/conditions.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { parseValue, suffixOf, widthOf } from '../memory/access.ts';

const MASKS = { 1: 0xffn, 2: 0xffffn, 4: 0xffffffffn };

/** In bytes, for a number. */
type Size = keyof typeof MASKS | 'string';

export const itest = defineCommand({
  name: 'itest',
  summary: 'compare hexadecimal numbers, strings or memory',
  usage: '[*]<value> <operator> [*]<value>',
  details: [
    'The operators are -eq -ne -lt -le -gt -ge, and == != <> < <= > >=.',
    'With * the value is read from that address.',
    'A suffix gives the size of a value: .b 1 byte, .w 2, .l 4 (the default), .s a string.',
  ].join('\n'),
  minArgs: 3,
  maxArgs: 3,
  run(firmware, [left = '', operator = '', right = ''], { word }) {
    const size = sizeOf(word);
    // A lone = is refused before any memory is read.
    const holds =
      operator === '='
        ? undefined
        : compare(readOperand(firmware, left, size), operator, readOperand(firmware, right, size));
    if (holds === undefined) throw new BoardError(`Unknown operator '${operator}'`);
    return holds ? 0 : 1;
  },
});

function sizeOf(word: ByteString): Size {
  if (suffixOf(word) === 's') return 'string';
  const width = widthOf(word);
  if (!width || width === 8) throw new BoardError('Invalid data width specifier');
  return width;
}

function readOperand({ ram, env }: Firmware, operand: ByteString, size: Size): ByteString | bigint {
  if (operand[0] === '*') {
    const address = parseHex(operand.slice(1));
    return size === 'string' ? ram.readString(address) : ram.readValue(address, size);
  }
  if (size !== 'string') return parseValue(operand) & MASKS[size];
  if (operand[0] !== '$') return operand;
  return env.get(operand.replace(/^\$\{?|\}$/g, '')) ?? '';
}
