import { describe, expect, onTestFinished, test } from 'vitest';
import { BoardError, createBoard, sweepPowerCuts } from '../../../src/index.ts';
import { ROOT } from '../../support/command.ts';

/** A board whose environment has these copies, small so that a sweep is short. */
function treeWith(compatible, ...offsets) {
  const partitions = offsets.map(
    (offset) => `env@${offset} { compatible = "${compatible}"; reg = <0x${offset} 0x10000>; env-size = <0x800>; };`,
  );
  return Buffer.from(`/dts-v1/; / { #address-cells = <1>; #size-cells = <1>;
    memory { device_type = "memory"; reg = <0 0x1000000>; };
    spi { compatible = "sandbox,spi"; #address-cells = <1>; #size-cells = <0>;
      flash@0 { compatible = "st,m25p16", "jedec,spi-nor"; reg = <0>;
        partitions { #address-cells = <1>; #size-cells = <1>; ${partitions.join(' ')} }; }; }; };`);
}

async function savedBoard(options) {
  const board = await createBoard(options);
  await board.run('setenv a older; saveenv; setenv a old; saveenv');
  return board;
}

const SAVE = { run: 'setenv a new; saveenv', check: ({ env }) => ['old', 'new'].includes(env.get('a')) };
const FLASH = { run: 'sf probe; sf write 0 100000 200', check: 'sf probe; sf read 1000 100000 200; cmp.b 0 1000 200' };

describe('an environment', () => {
  test.each([
    ['on the default board', {}],
    ['with a flag', { tree: treeWith('u-boot,env-redundant-bool', '0', '10000') }],
    ['with a counter', { tree: treeWith('u-boot,env-redundant-count', '0', '10000') }],
  ])('in two copies survives every cut, %s', async (_, options) => {
    const board = await savedBoard(options);
    const { cuts, failures } = await sweepPowerCuts(board, SAVE);
    expect(cuts).toBeGreaterThan(50);
    expect(failures).toEqual([]);
    expect(board.env.get('a')).toBe('old');
  });

  test('in one copy survives only the cut before its erase', async () => {
    const { cuts, failures } = await sweepPowerCuts(await savedBoard({ tree: treeWith('u-boot,env', '0') }), SAVE);
    expect(failures.map(({ cut }) => cut)).toEqual(Array.from({ length: cuts - 1 }, (_, index) => index + 2));
    expect(failures[0]).toMatchObject({
      command: 'saveenv',
      stack: [{ script: '-c', line: 1 }],
      operation: 'erase',
      address: 0,
      length: 0x10000,
      reason: 'the check returned false',
      output: expect.stringContaining('bad CRC'),
    });
  });
});

describe('a disk', () => {
  /** What the first three blocks can hold after a cut: 1 for written. */
  async function outcomes(run, reorder) {
    const seen = new Set();
    const check = (board) => seen.add([0, 1, 2].map((block) => board.disk('mmc', 0).read(block * 512, 1)).join(''));
    await sweepPowerCuts({ mmc: [new Uint8Array(0x10000)] }, { run, check, reorder });
    return [...seen].sort().join(' ');
  }
  const writes = (steps) => (board) => {
    const disk = board.disk('mmc', 0);
    for (const step of steps) step === 'flush' ? disk.flush() : disk.writeBlocks(step, new Uint8Array(512).fill(1));
  };

  test('keeps its writes in order', async () => {
    expect(await outcomes(writes([0, 1, 2]), false)).toBe('000 100 110 111');
  });

  test('with reorder may keep any of them', async () => {
    expect(await outcomes(writes([0, 1, 2]), true)).toBe('000 001 010 011 100 101 110 111');
  });

  test('with reorder still keeps what was flushed', async () => {
    expect(await outcomes(writes([0, 'flush', 1, 2]), true)).toBe('000 100 101 110 111');
  });
});

test('a seed repeats a sweep, and another one tears elsewhere', async () => {
  const sweep = (seed) => sweepPowerCuts({}, { ...FLASH, seed });
  expect(await sweep(7)).toEqual(await sweep(7));
  expect(await sweep(7)).not.toEqual(await sweep(8));
});

test('shards together are the whole sweep', async () => {
  const whole = await sweepPowerCuts({}, FLASH);
  const shards = await Promise.all(
    [1, 2, 3].map((index) => sweepPowerCuts({}, { ...FLASH, shard: { index, count: 3 } })),
  );
  expect(shards.reduce((sum, { cuts }) => sum + cuts, 0)).toBe(whole.cuts);
  expect(shards.flatMap(({ failures }) => failures).sort((a, b) => a.cut - b.cut)).toEqual(whole.failures);
  expect(await sweepPowerCuts({}, { ...FLASH, shard: { index: 900, count: 900 } })).toEqual({ cuts: 0, failures: [] });
});

test('worker threads give the same result as one thread', async () => {
  const built = await import(`${ROOT}dist/index.js`);
  const plan = { ...FLASH, run: 'sf probe; sf write 0 100000 2000', check: FLASH.check.replaceAll('200', '1000') };
  let helped = false;
  const watch = (worker) => worker.on('message', () => (helped = true));
  process.on('worker', watch);
  onTestFinished(() => void process.off('worker', watch));
  // Only a long sweep starts threads, so this one dawdles until one has helped.
  const onProgress = () => helped || Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200);
  const together = await built.sweepPowerCuts({}, { ...plan, jobs: 2, onProgress });
  expect(helped).toBe(true);
  expect(together).toEqual(await built.sweepPowerCuts({}, { ...plan, jobs: 1 }));
  expect(together.failures.length).toBeGreaterThan(100);
});

test.each([
  ['false', 'the check ended with status 1'],
  ['reset', 'the check ended in a reset'],
  ['while true; do true; done', 'the board is stuck: still running after 200 steps'],
])('a check that comes to %s fails the cut', async (ending, reason) => {
  const check = `if test -z "$a"; then ${ending}; else true; fi`;
  const plan = { run: 'setenv a 1; saveenv', check, shard: { index: 1, count: 1000 } };
  expect((await sweepPowerCuts({ maxSteps: 200 }, plan)).failures).toMatchObject([{ cut: 1, reason }]);
});

test("a check's failed assertion is its reason", async () => {
  const check = (board) => expect(board.flash().read(0x100000, 1)[0]).toBe(0);
  const { failures } = await sweepPowerCuts({}, { run: FLASH.run, check });
  expect(failures[0].reason).toContain('expected 255 to be +0');
});

test.each([
  [{ ...FLASH, check: 'echo why; false' }, /fails with no power cut at all.*\| why/s],
  [{ ...FLASH, check: ' ' }, 'could never fail'],
  [{ ...FLASH, run: 'sf wirte' }, 'fail before they write anything'],
  [{ ...FLASH, checkBoot: true }, 'give check or checkBoot'],
  [{ run: FLASH.run }, 'give check or checkBoot'],
  [{ check: 'true' }, 'options.run must be commands or a function'],
  [{ ...FLASH, reoder: true }, "options has no 'reoder'"],
  [{ ...FLASH, jobs: 0 }, 'jobs must be at least 1'],
  [{ ...FLASH, shard: { index: 0, count: 2 } }, 'there is no shard 0 of 2'],
])('bad sweep %# is refused with its cause', async (options, message) => {
  const sweep = sweepPowerCuts({}, options);
  await expect(sweep).rejects.toThrow(BoardError);
  await expect(sweep).rejects.toThrow(message);
});
