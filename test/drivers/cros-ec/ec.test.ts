import { expect, test } from 'vitest';
import { createBoard, sweepPowerCuts } from '../../../src/index.ts';
import { sandbox } from '../../support/command.ts';
import { scratchFolder } from '../../support/tools.ts';

const exchange = (board, hex) =>
  Buffer.from(board.ec().transfer(Buffer.from(hex.replaceAll(' ', ''), 'hex'))).toString('hex');

test('it checks each packet, and answers with a checksum', async () => {
  const board = await createBoard();
  expect(exchange(board, '03 58 0100 00 00 0400 10203040')).toBe('034f00000400000014233241');
  expect(exchange(board, '03 59 0100 00 00 0400 10203040')).toBe('03f6070000000000');
  expect(exchange(board, '02 59 0100 00 00 0400 10203040')).toBe('03f10c0000000000');
  expect(exchange(board, '03 58 0100 00 00 0400 1020')).toBe('03f00d0000000000');
  expect(exchange(board, '03 84 7900 00 00 0000')).toBe('03fc010000000000');
});

test('an image is erased and written only while the other one runs', async () => {
  const board = await createBoard();
  const output = async (script) => (await board.run(script)).output;
  expect(await output('crosec id; crosec regioninfo rw')).toBe(
    'sandbox_ro\nRegion: RW\nOffset: 10000\nSize:   10000\n',
  );
  expect(
    await output('random 1000 400 1; crosec write rw 1000 3ff; crosec read rw 20000; cmp.b 1000 20000 3ff'),
  ).toContain('1023 byte(s) were the same');
  expect(
    await output('mw.b 1000 f0 4; mw.b 2000 3c 4; crosec erase rw; crosec write rw 1000 1; crosec write rw 2000 1'),
  ).toBe('');
  expect([...board.medium('cros-ec:flash').read(0x10000, 2)]).toEqual([0x30, 0xff]);
  expect(await output('crosec erase ro')).toBe('Error: CROS-EC command failed (error -4)\n');
  expect(await output('crosec reboot rw; crosec curimage; crosec erase ro; crosec erase rw')).toBe(
    '2\nError: CROS-EC command failed (error -4)\n',
  );
  await board.powerCycle();
  expect(await output('crosec version')).toContain('Firmware copy: RO\n');
});

test('the verified-boot context is in the state file', () => {
  const folder = scratchFolder();
  const run = (script) => sandbox(folder, ['-q', '-s', 'state.dtb', '-rwn', '-c', script]).stdout;
  expect(run('crosec vbnvcontext 7010; crosec vbnvcontext xyz')).toBe('The context is up to 16 pairs of hex digits\n');
  expect(run('crosec vbnvcontext')).toBe(`vbnv_block: 7010${'0'.repeat(28)}\n`);
});

test('a power cut tears a write of its flash', async () => {
  const { failures } = await sweepPowerCuts(
    {},
    {
      run: 'mw.b 1000 0 10; crosec write rw 1000 10',
      check: 'crosec read rw 2000 10; itest.b *2000 == *200f',
    },
  );
  expect(failures[0]).toMatchObject({ command: 'crosec write rw 1000 10', operation: 'program' });
});

test('the keyboard types while stdin names it', async () => {
  const board = await createBoard();
  await board.run('setenv stdin serial,cros-ec-keyb');
  const session = await board.open('askenv answer');
  board.ec().type('Hi, wrld!!\b\x1b[D\x1b[D\x1b[D\x1b[Do\x05?\n');
  await session.close();
  expect(board.env.get('answer')).toBe('Hi, world!?');
  expect(() => board.ec().type('é')).toThrow('the keyboard has no key for "é"');
});

test("the tree's keymap places the keys", async () => {
  const tree = Buffer.from(`/dts-v1/; / { #address-cells = <1>; #size-cells = <1>; memory { reg = <0 0x1000000>; };
    ec { compatible = "google,cros-ec-sandbox"; keys { compatible = "google,cros-ec-keyb";
      keypad,num-rows = <4>; keypad,num-columns = <2>; linux,keymap = <0x0201001e>; }; }; };`);
  const board = await createBoard({ tree });
  board.ec().type('a');
  expect(exchange(board, '03 96 6700 00 00 0000').slice(16)).toBe('000004');
  expect((await board.run('crosec info')).output).toBe('rows     = 4\ncols     = 2\n');
  expect(() => board.ec().type('A')).toThrow('no key');
});
