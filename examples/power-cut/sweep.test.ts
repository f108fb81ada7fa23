import { fileURLToPath } from 'node:url';
import { createBoard, sweepPowerCuts } from 'sandboard';
import { expect, test, vi } from 'vitest';

// A sweep starts hundreds of boards, which a busy CI machine may not do in vitest's five seconds.
vi.setConfig({ testTimeout: 120_000 });

/** A board in the field: it has been updated once, so it has something to lose. */
async function installedBoard(file: string) {
  const board = await createBoard({ defaultEnv: fileURLToPath(new URL(file, import.meta.url)) });
  await board.run('run update');
  return board;
}

const plan = { run: 'run update', check: 'run verify' };

test('the buggy update works as long as the power stays on', async () => {
  const board = await installedBoard('buggy.env');
  await board.run('run update');
  await board.powerCycle();
  expect((await board.run('run verify')).output).toContain('slot 180000 is good');
});

test('the sweep finds that it switches to a slot that is not yet written', async () => {
  const { failures } = await sweepPowerCuts(await installedBoard('buggy.env'), plan);
  const inErase = failures.find(({ command }) => command.startsWith('sf erase'));
  expect(inErase).toMatchObject({
    stack: [{ script: 'write_image', line: 1 }, { script: 'update', line: 2 }, { script: '-c' }],
    operation: 'erase',
    address: 0x180000,
    output: expect.stringContaining('slot 180000 is damaged'),
  });
});

test('the mended update survives every cut', async () => {
  const { cuts, failures } = await sweepPowerCuts(await installedBoard('mended.env'), plan);
  expect(cuts).toBeGreaterThan(100);
  expect(failures).toEqual([]);
});
