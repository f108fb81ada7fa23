import { describe, expect, test } from 'vitest';
import { createBoard, sweepPowerCuts } from '../../../src/index.ts';

describe.each([
  ['SPIFlash', (board) => board.flash()],
  ['MMC', (board) => board.disk('mmc', 0)],
])('two copies on %s', (location, mediumOf) => {
  async function selectedBoard() {
    const board = await createBoard({ mmc: [Buffer.alloc(0x200000)] });
    await board.run(`env select ${location}`);
    return board;
  }

  /** Saves `value`, and returns where that copy begins. */
  async function save(board, value) {
    const offsets = [];
    const stop = board.on('write', ({ offset }) => offsets.push(offset));
    expect((await board.run(`setenv value ${value}; saveenv`)).status).toBe(0);
    stop();
    return offsets[0];
  }

  async function loaded(board) {
    expect((await board.run('setenv value; env load')).status).toBe(0);
    return board.env.get('value');
  }

  test('saves take turns without a load between them', async () => {
    const board = await selectedBoard();
    const first = await save(board, 'one');
    const second = await save(board, 'two');
    expect(second).not.toBe(first);
    expect(await save(board, 'three')).toBe(first);
    expect(await loaded(board)).toBe('three');
  });

  test('the first save after env select spares the copy in use', async () => {
    const board = await selectedBoard();
    const first = await save(board, 'one');
    await board.run(`env select nowhere; env select ${location}`);
    expect(await save(board, 'two')).not.toBe(first);
    expect(await loaded(board)).toBe('two');
  });

  test('a power cut in a save never brings back the values before the last', async () => {
    const board = await selectedBoard();
    await save(board, 'oldest');
    // One round for each copy.
    for (const last of ['one', 'two']) {
      await save(board, last);
      const { cuts, failures } = await sweepPowerCuts(board, {
        run: 'setenv value new; saveenv',
        check: `env select ${location}; env load && test "$value" = ${last} -o "$value" = new`,
      });
      expect(cuts).toBeGreaterThan(0);
      expect(failures).toEqual([]);
    }
  });

  test('a copy that cannot be read gives way to the other', async () => {
    const board = await selectedBoard();
    const offsets = [await save(board, 'older'), await save(board, 'newer')];
    const medium = mediumOf(board);
    medium.failReads({ offset: offsets[0], length: 1 });
    expect(await loaded(board)).toBe('newer');
    medium.clearFaults();
    medium.failReads({ offset: offsets[1], length: 1 });
    expect(await loaded(board)).toBe('older');
    medium.failReads();
    expect((await board.run('env load')).status).toBe(1);
  });
});
