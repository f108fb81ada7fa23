import { expect, test } from 'vitest';
import { parseDefaultEnv } from '../../../src/env/default-file.ts';
import { startBoard } from '../../support/board.ts';

test("a build's u-boot-initial-env replaces the defaults, and keeps its backslashes", async () => {
  const board = await startBoard({ defaultEnv: Buffer.from('arch=arm\nscan=a\\\\;b\nempty=\n') });
  await board.run('setenv arch x; env default -a');
  expect(board.firmware.env.variables()).toEqual([
    ['arch', 'arm'],
    ['scan', 'a\\\\;b'],
  ]);
});

test('printenv output pasted from a terminal gives the variables back', async () => {
  const board = await startBoard();
  board.firmware.env.set('lines', 'echo a\\b\necho c');
  const pasted = `U-Boot> printenv\n${await board.output('printenv')}U-Boot> `;
  expect(parseDefaultEnv(pasted, 'file')).toEqual(board.firmware.env.variables());
});

test('a line that a terminal wrapped is refused with its number', () => {
  expect(() => parseDefaultEnv('a=very lo\nng value\n', 'file')).toThrow('file:2: expected name=value');
});
