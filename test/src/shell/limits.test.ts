import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createBoard } from '../../../src/index.ts';
import { sandbox } from '../../support/command.ts';
import { scratchFolder, sh, testWith } from '../../support/tools.ts';

test.each([
  ["setenv a 'run a; run a'; run a", 'recursion too deep'],
  [`${'if true; then '.repeat(101)}true${'; fi'.repeat(101)}`, 'nested more than 100 deep'],
  ['a=x; while true; do a=$a$a; done', 'grew past 1 MiB'],
  [`echo ${'x'.repeat(1 << 20)}`, 'larger than 1 MiB'],
  [`test ${'a'.repeat(100_000)} =~ ${'a'.repeat(200)}b`, 'too costly'],
])('runaway script %# stops with a message, and the prompt returns', async (script, message) => {
  const board = await createBoard();
  expect(await board.run(script)).toMatchObject({ status: 1, output: expect.stringContaining(message) });
  expect((await board.run('echo alive')).output).toBe('alive\n');
});

test('Ctrl-C stops an endless loop', async () => {
  const board = await createBoard();
  expect((await board.run('while true; do true; done', { input: '\x03' })).status).toBe(1);
});

const SCRIPT = 'if true; then\n  echo größe\nfi\n';

test.each([
  ['plain', Buffer.from(SCRIPT)],
  ['marked, with CRLF', Buffer.from(`\ufeff${SCRIPT.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', Buffer.from(`\ufeff${SCRIPT}`, 'utf16le')],
])('--script runs a file that is %s', (_, bytes) => {
  const folder = scratchFolder();
  writeFileSync(`${folder}/script`, bytes);
  expect(sandbox(folder, ['-q', '--script', 'script'])).toMatchObject({ status: 0, stdout: 'größe\n' });
});

testWith('mkimage')('--script runs a script image, and refuses a damaged one', () => {
  const folder = scratchFolder();
  sh(folder, 'echo "echo hi; exit 3" >text; mkimage -T script -d text good; sed s/hi/ho/ good >bad');
  expect(sandbox(folder, ['-q', '--script', 'good'])).toMatchObject({ status: 3, stdout: 'hi\n' });
  expect(sandbox(folder, ['-q', '--script', 'bad'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Bad data crc'),
  });
});
