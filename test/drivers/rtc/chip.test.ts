import { expect, test } from 'vitest';
import { startBoard } from '../../support/board.ts';
import { sandbox } from '../../support/command.ts';
import { scratchFolder } from '../../support/tools.ts';
import { wiresOf } from '../i2c/wires.ts';

const RTC = 0x43;
const SECOND = 1e6;

test('the register pointer counts, wraps and stays between transfers', async () => {
  const { transfer } = wiresOf(await startBoard());
  transfer(RTC, [0xfe, 1, 2, 3, 4]);
  expect(transfer(RTC, [0xfe], 3)).toEqual([1, 2, 3]);
  expect(transfer(RTC, [], 2)).toEqual([4, 0]);
});

test('the time registers count through a leap day, and leave their neighbours alone', async () => {
  const board = await startBoard();
  const { transfer } = wiresOf(board);
  transfer(RTC, [0x04, 0xaa, 59, 59, 23, 28, 2, 124, 0, 0xbb]);
  board.firmware.clock.skip(SECOND);
  expect(transfer(RTC, [0x04], 9)).toEqual([0xaa, 0, 0, 0, 29, 2, 124, 4, 0xbb]);
});

test('the time and the RAM outlive a power cycle, and a fork has its own', async () => {
  const board = await startBoard();
  await board.run('date 123123591999.00; rtc write 80 5a');
  await board.fork().run('date reset; rtc write 80 00');
  board.firmware.clock.skip(90 * SECOND);
  await board.powerCycle();
  expect(await board.output('date; rtc read 80 1')).toMatch(
    /^Date: 2000-01-01 \(Saturday\) +Time: {2}0:00:30\n00000080: 5a /,
  );
});

test("the test board's two clocks share nothing", async () => {
  const board = await startBoard({ board: 'test' });
  expect(await board.output('rtc list')).toBe('RTC #0 - rtc@43\nRTC #1 - rtc@61\n');
  await board.run('rtc dev 1; rtc write 20 77');
  expect([0x43, 0x61].map((address) => wiresOf(board).transfer(address, [0x20], 1))).toEqual([[0], [0x77]]);
});

test('what does not fit is refused, and changes nothing', async () => {
  const board = await startBoard();
  expect(await board.run('rtc write ff 0102')).toEqual({
    status: 1,
    output: 'Register 100 is past the end of the CMOS RAM (256 bytes)\n',
  });
  expect(await board.run('date 010100002156')).toEqual({
    status: 1,
    output: 'The clock holds the years 1900 to 2155\n',
  });
  expect(await board.output('rtc read ff 1; date')).toMatch(/^000000ff: 00 .*\nDate: 2026-/);
});

test('the state file keeps the offset, the CMOS RAM and an EEPROM without a file', () => {
  const folder = scratchFolder();
  const run = (flags, commands) => sandbox(folder, ['-T', '-q', '-s', 'state.dtb', ...flags, '-c', commands]).stdout;
  run(['-w'], 'date 060112001985; rtc write f0 cafe; rtc dev 1; rtc write f0 f00d; i2c dev 0; i2c mw 2c 8 42');
  const look = 'date; rtc read f0 2; rtc dev 1; rtc read f0 2; i2c dev 0; i2c md 2c 7 2';
  expect(run(['-r'], look)).toMatch(/^Date: 1985-06-01 .* 12:0\d:.*ca fe .*f0 0d .*0007: ff 42 /s);
  expect(run([], look)).toMatch(/^Date: 20.*f0: 00 00 .*f0: 00 00 .*0007: ff ff /s);
});
