import { expect, test } from 'vitest';
import { createBoard } from '../../../src/index.ts';

test.each([
  ['1.25', '1.250 seconds'],
  ['125.5', '2 minutes, 5.500 seconds'],
])("time reads the board's simulated clock around sleep %s", async (seconds, shown) => {
  const board = await createBoard();
  expect(await board.run(`time sleep ${seconds}`)).toMatchObject({ status: 0, output: `\ntime: ${shown}\n` });
});

test('exception sigsegv resets the board, which loses what was not saved', async () => {
  const board = await createBoard();
  const { ending, output } = await board.run('setenv unsaved 1; exception sigsegv; echo never');
  expect(ending).toBe('reset');
  expect(output).toContain('\nSegmentation violation\nresetting ...\n');
  expect(output).not.toContain('never');
  expect(board.env.get('unsaved')).toBeUndefined();
});
