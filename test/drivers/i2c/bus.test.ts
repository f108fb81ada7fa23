import { expect, test } from 'vitest';
import { describeI2cTransfer, I2C_TRANSFER } from '../../../drivers/i2c/transfer.ts';
import { startBoard } from '../../support/board.ts';
import { wiresOf } from './wires.ts';

test('only the chips of the tree acknowledge', async () => {
  const board = await startBoard();
  expect(await board.output('i2c dev 0; i2c probe')).toContain('Valid chip addresses: 2C 43 50\n');
  expect(() => wiresOf(board).transfer(0x44, [0])).toThrow('No chip answers at address 44 of I2C bus 0');
});

test('a transfer takes nine clocks for each byte and for the address', async () => {
  const board = await startBoard();
  await board.run('i2c dev 0; i2c speed 100000');
  const start = board.firmware.clock.micros();
  wiresOf(board).transfer(0x43, [0x20], 8);
  expect(board.firmware.clock.micros() - start).toBeCloseTo(900);
});

test('commands reach the chips through transfers, which are decoded', async () => {
  const board = await startBoard();
  const heard = [];
  board.firmware.events.on(I2C_TRANSFER, (transfer) => heard.push(describeI2cTransfer(transfer)));
  await board.run('rtc write 50 dead; rtc read 50 9; i2c dev 0; i2c probe 2c; i2c probe 10');
  await board.run('i2c flags 43 2; i2c md 43 50 2');
  expect(heard).toEqual([
    'i2c0 rtc@43 write 50: de ad',
    'i2c0 rtc@43 read 50: de ad 00 00 00 00 00 00 ... (9 bytes)',
    'i2c0 eeprom@2c probe',
    'i2c0 10 no acknowledge',
    'i2c0 rtc@43 read 50: de',
    'i2c0 rtc@43 read 51: ad',
  ]);
});

// The reference crashes on these two, so they have no recorded case.
test.each(['', '-s'])('i2c write %s and i2c read move bytes between memory and a chip', async (flag) => {
  const board = await startBoard();
  await board.run(`i2c dev 0; mw.l 1000 64636261; i2c write 1000 2c 10.1 4 ${flag}; i2c read 2c f 6 2000`);
  expect([...board.firmware.ram.read(0x2000, 6)]).toEqual([0xff, 0x61, 0x62, 0x63, 0x64, 0xff]);
  expect(await board.run(`i2c write 1000 44 0 4 ${flag}`)).toEqual({
    status: 1,
    output: 'Error writing the chip: -2\n',
  });
});

test('i2c mm stores what is typed, and skips on Enter', async () => {
  const board = await startBoard();
  await board.run('i2c dev 0; i2c mm 43 50', '11\r\r33\r.\r');
  expect(wiresOf(board).transfer(0x43, [0x50], 4)).toEqual([0x11, 0, 0x33, 0]);
});
