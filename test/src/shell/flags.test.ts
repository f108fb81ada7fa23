import { describe, expect, test } from 'vitest';
import { letters, withMode, wordAt, words } from '../../../src/shell/flags.ts';
import { usageLines } from '../../../src/shell/usage.ts';

/** The flags, a bar, and the operands. */
function split(syntax, line) {
  const result = syntax.split(line.split(' '));
  if (!result) return 'bad';
  const flags = result.flags.given.map(({ name, value }) => (value === undefined ? name : `${name}=${value}`));
  return [...flags, '|', ...result.operands].join(' ');
}

const LETTERS = letters({ '-a': 'all', '-b': 'both', '-s <size>': 'so many' });
const WORDS = words({ '-nv': 'lasting', '-guid <guid>': 'whose' });
const MODAL = withMode(LETTERS, { name: '-e', help: 'the other kind', flags: WORDS });

describe.each([
  [
    'letters',
    LETTERS,
    {
      'x -a': '| x -a',
      '-ba -a x': '-b -a -a | x',
      '- x': '- | x',
      '-sa -b x': '-s=-b -a | x',
      '-s 1 -s 2': '-s=1 -s | 2',
      '-s': 'bad',
      '-az x': 'bad',
      '-- x': 'bad',
    },
  ],
  ['letters with --', letters({ '-a': 'all', '--': 'the end' }), { '-a -- -a': '-a | -a' }],
  [
    'words',
    WORDS,
    { '-guid 1 -nv -guid 2 x -nv': '-guid=1 -nv -guid=2 | x -nv', '-n x': 'bad', '- x': 'bad', '-guid': 'bad' },
  ],
  ['a word at a place', wordAt(1, { '-r': 'again' }), { 'x -r -r': '-r | x -r', '-r x': '| -r x', 'x -rr': '| x -rr' }],
  ['a word by its prefix', wordAt(0, { '-a': 'all' }, { byPrefix: true }), { '-all x': '-a | x', '-b': '| -b' }],
  ['a mode', MODAL, { '-a x': '-a | x', '-e -nv x': '-e -nv | x', '-e -a': 'bad', '-a -e': 'bad' }],
])('%s', (_, syntax, cases) => {
  test.each(Object.entries(cases))('%s', (line, expected) => expect(split(syntax, line)).toBe(expected));
});

test('a command asks for a flag, for its last value, and for the order', () => {
  const { flags } = WORDS.split(['-guid', '1', '-nv', '-guid', '2']);
  expect([flags.has('-nv'), flags.has('-n'), flags.value('-guid'), flags.value('-nv')]).toEqual([
    true,
    false,
    '2',
    undefined,
  ]);
  expect(LETTERS.split(['-bs', '1', '-ab']).flags.among('-a', '-b')).toEqual(['-b', '-a', '-b']);
});

test('the usage has a line for each flag, after the details', () => {
  expect(usageLines({ name: 'set', summary: '', usage: '<name>', details: 'Any name.', flags: MODAL })).toEqual([
    'set <name>',
    '    Any name.',
    '    -a  all',
    '    -b  both',
    '    -s  so many',
    '    -e  the other kind',
    '    -nv  lasting',
    '    -guid  whose',
  ]);
});
