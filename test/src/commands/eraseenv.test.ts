import { describe, expect, test } from 'vitest';
import { createBoard } from '../../../src/index.ts';

/** Both copies of the environment hold `kept`. */
async function savedBoard(location) {
  const board = await createBoard({ mmc: [Buffer.alloc(0x200000)] });
  expect((await board.run(`env select ${location}; setenv kept yes; saveenv && saveenv`)).status).toBe(0);
  return board;
}

describe.each([
  ['SPIFlash', (board) => board.flash()],
  ['MMC', (board) => board.disk('mmc', 0)],
])('on %s', (location, mediumOf) => {
  test.each(['eraseenv', 'env erase'])('%s spoils both copies, and leaves the variables in RAM', async (command) => {
    const board = await savedBoard(location);
    expect(await board.run(command)).toMatchObject({
      status: 0,
      output: expect.stringMatching(`^Erasing Environment on ${location}.* OK\n$`),
    });
    expect(board.env.get('kept')).toBe('yes');
    expect(await board.run('env load')).toMatchObject({ status: 1, output: expect.stringContaining('bad CRC') });
    expect(board.env.get('kept')).toBeUndefined();
  });

  test.each(['eraseenv', 'saveenv'])('%s fails if the device does, and what was saved still loads', async (command) => {
    const board = await savedBoard(location);
    mediumOf(board).failWrites();
    expect(await board.run(`setenv kept no; ${command}`)).toMatchObject({
      status: 1,
      output: expect.stringMatching(/Failed \(-5\)\n$/),
    });
    expect((await board.run('env load')).status).toBe(0);
    expect(board.env.get('kept')).toBe('yes');
  });
});

test('an environment that is kept nowhere cannot be erased', async () => {
  const board = await createBoard();
  await board.run('env select nowhere');
  expect(await board.run('eraseenv')).toMatchObject({ status: 1, output: 'not possible\n' });
});
