// What has been released must keep working. These snapshots make each change to it a line in a review.
import { expect, test } from 'vitest';
import { publicTypes } from '../scripts/bundle-types.js';
import { BOARD_FLAGS } from '../src/cli/flags/board.ts';
import { SESSION_FLAGS } from '../src/cli/flags/index.ts';
import { TOOLS } from '../src/cli/tools/index.ts';

const ADVICE =
  'The public surface has changed. Additions are fine; a removal or a new meaning breaks users. ' +
  'If the diff is what you intend, run: npx vitest run test/api.test.ts --update';

test('the library is as reviewed', async () => {
  const withoutComments = publicTypes().replace(/^ *\/\*\*.*?\*\/\n/gms, '');
  await expect(withoutComments, ADVICE).toMatchFileSnapshot('api.snapshot.txt');
});

test('the flags and tools are as reviewed', async () => {
  const describeFlag = ([name, { alias = [], type, requiresArg, choices }]) => {
    const value = choices?.join('|') ?? 'value';
    const names = [name, alias].flat().map((word) => (word.length > 1 ? `--${word}` : `-${word}`));
    return `  ${names.join(', ')}${type === 'boolean' ? '' : requiresArg ? ` <${value}>` : ` [${value}]`}`;
  };
  const section = (title, groups) =>
    [title, ...groups.flatMap(({ flags }) => Object.entries(flags).map(describeFlag)).sort(), ''].join('\n');
  const usage = ({ name, takesBoard, operands }) =>
    ['sandbox', name, takesBoard && '[board flags]', operands].filter(Boolean).join(' ');
  const sections = [
    section('board flags', BOARD_FLAGS),
    section(
      'sandbox [board flags]',
      SESSION_FLAGS.filter((group) => !BOARD_FLAGS.includes(group)),
    ),
    ...TOOLS.map((tool) => section(usage(tool), [tool])).sort(),
  ];
  await expect(sections.join('\n'), ADVICE).toMatchFileSnapshot('flags.snapshot.txt');
});
