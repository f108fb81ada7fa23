import { BoardError } from '../../../lib/errors.ts';
import { integerFlag, switchFlag, valueFlag } from '../../board/options/flag.ts';
import { defineTool, type Tool } from '../tool.ts';

const json = switchFlag('Print the result as JSON');

const choosing = {
  'env-config': valueFlag('Take the offsets and the size from this fw_env.config, and do not scan'),
  offset: integerFlag('offset', 'Of several environments, take the one with a copy at this offset'),
  json,
} as const;

function misused({ name, operands }: Tool): BoardError {
  return new BoardError(`usage: sandbox ${name} [flags] ${operands}`);
}

const find: Tool = defineTool({
  name: 'env find',
  summary: 'Find the environments in a flash or disk image',
  operands: '<image>',
  flags: { 'env-config': valueFlag('Say what this fw_env.config has wrong'), json },
  examples: [
    ['sandbox env find dump.bin', 'Offset, size, redundancy, and the fw_env.config lines to use'],
    ['sandbox env find dump.bin --env-config fw_env.config', 'Why does fw_printenv say bad CRC?'],
  ],
  async run(values, [image, extra]) {
    if (image === undefined || extra !== undefined) throw misused(find);
    const { findEnvironments } = await import('../env/find.ts');
    return findEnvironments(image, values);
  },
});

const print: Tool = defineTool({
  name: 'env print',
  summary: 'Print the variables in an image',
  operands: '<image> [<name>...]',
  flags: choosing,
  examples: [['sandbox env print dump.bin bootcmd bootargs', 'Two variables of the active copy']],
  async run(values, [image, ...names]) {
    if (image === undefined) throw misused(print);
    const { printVariables } = await import('../env/variables.ts');
    return printVariables(image, names, values);
  },
});

const set: Tool = defineTool({
  name: 'env set',
  summary: 'Change variables in an image',
  operands: '<image> (<name> [<value>...] | <name>=[<value>]...)',
  flags: choosing,
  examples: [
    ['sandbox env set sd.img bootdelay 0', 'Set one variable; without a value, delete it'],
    ['sandbox env set sd.img slot=b tries=3 upgrade=', 'Set two and delete one, in one save'],
  ],
  async run(values, [image, ...words]) {
    if (image === undefined || words.length === 0) throw misused(set);
    const { setVariables } = await import('../env/variables.ts');
    return setVariables(image, words, values);
  },
});

const diff: Tool = defineTool({
  name: 'env diff',
  summary: 'Compare the variables in two images, or in two copies',
  operands: '<image> [<image>]',
  flags: choosing,
  examples: [
    ['sandbox env diff good.bin returned.bin', 'What is different on the board that came back?'],
    ['sandbox env diff dump.bin', 'What did the last save change?'],
  ],
  async run(values, [image, other, extra]) {
    if (image === undefined || extra !== undefined) throw misused(diff);
    const { diffVariables } = await import('../env/variables.ts');
    return diffVariables(image, other, values);
  },
});

export const envTools: readonly Tool[] = [find, print, set, diff];
