import { fileURLToPath } from 'node:url';
import { type Board, createBoard, sweepPowerCuts } from 'sandboard';
import { expect, test, vi } from 'vitest';
import { kernelImage } from './kernel-image.js';

// A sweep starts hundreds of boards, which a busy CI machine may not do in vitest's five seconds.
vi.setConfig({ testTimeout: 120_000 });

const BLOCK = { a: 0x100, b: 0x200 };

/** Each test works on a fork of this board, which runs version 1 from slot a. */
const shipped = await createBoard({
  defaultEnv: fileURLToPath(new URL('default.env', import.meta.url)),
  mmc: [new Uint8Array(1 << 20)],
});
shipped.disk('mmc', 0).writeBlocks(BLOCK.a, kernelImage('version 1'));

/** What the operating system's updater does. */
async function installUpdate(board: Board) {
  board.disk('mmc', 0).writeBlocks(BLOCK.b, kernelImage('version 2'));
  board.disk('mmc', 0).flush();
  await board.run('setenv slot b; setenv tries 2; saveenv');
}

/** Switches the board on, and says which kernel it starts, and on which root. */
async function boot(board: Board) {
  await board.powerCycle();
  const { handoff, output } = await board.boot({ reboot: true });
  if (!handoff) throw new Error(`no kernel was started:\n${output}`);
  return `${Buffer.from(board.ram.read(handoff.entry, 32))
    .toString()
    .match(/version \d/)} ${handoff.bootargs}`;
}

const OLD = 'version 1 root=PARTLABEL=root_a';
const NEW = 'version 2 root=PARTLABEL=root_b';

test('an update that is confirmed stays', async () => {
  const board = await shipped.fork();
  await installUpdate(board);
  expect(await boot(board)).toBe(NEW);
  // What `fw_setenv tries` would do, once the new system is up.
  await board.run('setenv tries; saveenv');
  expect([await boot(board), await boot(board), await boot(board)]).toEqual([NEW, NEW, NEW]);
});

test('an update that never comes up is rolled back after two tries', async () => {
  const board = await shipped.fork();
  await installUpdate(board);
  expect([await boot(board), await boot(board), await boot(board), await boot(board)]).toEqual([NEW, NEW, OLD, OLD]);
});

test('a damaged kernel is rolled back at once', async () => {
  const board = await shipped.fork();
  await installUpdate(board);
  board.disk('mmc', 0).flipBit(BLOCK.b * 512 + 1000, 0);
  expect(await boot(board)).toBe(OLD);
  expect(board.env.get('slot')).toBe('a');
});

test('no power cut in the update or the boot after it keeps the board from booting', async () => {
  const run = async (board: Board) => {
    await installUpdate(board);
    await boot(board);
  };
  const { cuts, failures } = await sweepPowerCuts(shipped, { run, checkBoot: true, reorder: true });
  expect(cuts).toBeGreaterThan(100);
  expect(failures).toEqual([]);
});
