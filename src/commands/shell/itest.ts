import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { parseHex } from '../../../lib/parse-number.ts';
import { defineCommand } from '../../shell/command.ts';
import { compare } from '../../shell/conditions.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { parseValue, suffixOf, widthOf } from '../memory/access.ts';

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
    const read = readerFor(firmware, word);
    const holds = operator === '=' ? undefined : compare(read(left), operator, read(right));
    if (holds === undefined) throw new BoardError(`Unknown operator '${operator}'`);
    return holds ? 0 : 1;
  },
});

function readerFor({ ram, env }: Firmware, word: ByteString): (operand: ByteString) => ByteString | bigint {
  if (suffixOf(word) === 's') {
    return (operand) => {
      if (operand[0] === '*') return ram.readString(parseHex(operand.slice(1)));
      return operand[0] === '$' ? (env.get(operand.replace(/^\$\{?|\}$/g, '')) ?? '') : operand;
    };
  }
  const width = widthOf(word);
  if (!width || width === 8) throw new BoardError('Invalid data width specifier');
  return (operand) =>
    operand[0] === '*'
      ? ram.readValue(parseHex(operand.slice(1)), width)
      : BigInt.asUintN(width * 8, parseValue(operand));
}
