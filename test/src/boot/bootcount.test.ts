import { describe, expect, test } from 'vitest';
import { createBoard } from '../../../src/index.ts';

const VARIABLES = 'bootlimit=2\nbootcmd=echo main\naltbootcmd=echo alt\n';
const OFFSET = 0x80;
const MAGIC = 0xbc;

const treeWith = (nodes) =>
  Buffer.from(`/dts-v1/; / { #address-cells = <1>; #size-cells = <1>; memory { reg = <0 0x1000000>; };
    i2c { compatible = "sandbox,i2c"; #address-cells = <1>; #size-cells = <0>;
      rtc: rtc@43 { compatible = "sandbox-rtc"; reg = <0x43>; sandbox,emul = <&chip>; };
      emul@7f { compatible = "sandbox,i2c-emul-parent"; reg = <0x7f>; chip: chip { compatible = "sandbox,i2c-rtc-emul"; }; };
    };
    ${nodes} };`);

const counter = (name, offset, more = '') =>
  `${name} { compatible = "u-boot,bootcount-rtc"; rtc = <&rtc>; offset = <${offset}>; ${more} };`;

/** Boots after a power cycle, and says which of the two commands ran. */
async function boot(board) {
  await board.powerCycle();
  const { output } = await board.boot();
  return output.match(/^(main|alt)$/m)?.[0];
}

const printedCount = async (board) => (await board.run('bootcount print')).output;

describe('in the RTC', () => {
  const boardWith = (nodes = counter('bootcount', OFFSET)) =>
    createBoard({ tree: treeWith(nodes), defaultEnv: Buffer.from(VARIABLES) });
  const stored = (board, offset = OFFSET) => [...board.medium('cmos').read(offset, 2)];

  test.each([0x00, 0xff, MAGIC ^ 1])('a count that is followed by %i is no count', async (byte) => {
    const board = await boardWith();
    board.medium('cmos').write(OFFSET, Uint8Array.of(7, byte));
    expect(await printedCount(board)).toBe('0\n');
    expect(await boot(board)).toBe('main');
    expect(stored(board)).toEqual([1, MAGIC]);
  });

  test('a count that is followed by the magic byte goes on', async () => {
    const board = await boardWith();
    board.medium('cmos').write(OFFSET, Uint8Array.of(7, MAGIC));
    expect(await printedCount(board)).toBe('7\n');
    expect(await boot(board)).toBe('alt');
    expect([stored(board), board.env.get('bootcount')]).toEqual([[8, MAGIC], '8']);
  });

  test('a disabled node is passed over', async () => {
    const board = await boardWith(counter('off', 0x90, 'status = "disabled";') + counter('on', OFFSET));
    await boot(board);
    expect([stored(board), stored(board, 0x90)]).toEqual([
      [1, MAGIC],
      [0, 0],
    ]);
  });

  test('/chosen picks one of two nodes', async () => {
    const chosen = 'chosen { u-boot,bootcount-device = "/second"; };';
    const board = await boardWith(chosen + counter('first', 0x90) + counter('second', OFFSET));
    await boot(board);
    expect([stored(board), stored(board, 0x90)]).toEqual([
      [1, MAGIC],
      [0, 0],
    ]);
  });

  test('boots are counted without a limit too', async () => {
    const board = await createBoard({
      tree: treeWith(counter('bootcount', OFFSET)),
      defaultEnv: Buffer.from(VARIABLES.replace('bootlimit=2\n', '')),
    });
    expect([await boot(board), await boot(board)]).toEqual(['main', 'main']);
    expect(stored(board)).toEqual([2, MAGIC]);
  });
});

describe('in the environment', () => {
  async function boardAfter(script) {
    const board = await createBoard({ defaultEnv: Buffer.from(VARIABLES) });
    await board.run(`${script}; saveenv`);
    return board;
  }

  test('an old count is neither used nor saved over outside an upgrade', async () => {
    const board = await boardAfter('setenv upgrade_available 0; setenv bootcount 9');
    const writes = [];
    board.on('write', (write) => writes.push(write));
    expect(await printedCount(board)).toBe('0\n');
    expect(await boot(board)).toBe('main');
    expect(writes).toEqual([]);
  });

  test('the count and the limit are decimal', async () => {
    const board = await boardAfter('setenv upgrade_available 1; setenv bootcount 9; setenv bootlimit 10');
    expect([await boot(board), await boot(board)]).toEqual(['main', 'alt']);
    expect(await printedCount(board)).toBe('11\n');
  });

  test('a limit of 0 is no limit', async () => {
    const board = await boardAfter('setenv upgrade_available 1; setenv bootcount 9; setenv bootlimit 0');
    expect(await boot(board)).toBe('main');
  });

  test('a reset of the count is saved', async () => {
    const board = await boardAfter('setenv upgrade_available 1; setenv bootcount 9');
    await board.run('bootcount reset');
    expect(await boot(board)).toBe('main');
    expect(await printedCount(board)).toBe('1\n');
  });
});
