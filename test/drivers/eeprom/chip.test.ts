import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EEPROM } from '../../../drivers/eeprom/eeprom.ts';
import { startBoard } from '../../support/board.ts';
import { scratchFolder } from '../../support/tools.ts';
import { wiresOf } from '../i2c/wires.ts';

const CHIP = 0x50;
const WRITE_CYCLE = 5000;

async function boardWith(part, { client = '', chip = '', folder = undefined } = {}) {
  const tree = Buffer.from(`/dts-v1/; / { i2c { compatible = "sandbox,i2c";
    eeprom@50 { compatible = "atmel,${part}"; reg = <0x50>; sandbox,emul = <&chip>; ${client} };
    chip: chip { compatible = "sandbox,i2c-eeprom"; ${chip} }; }; };`);
  const board = await startBoard({ tree, hostfs: folder }, folder);
  return Object.assign(board, wiresOf(board), { rest: () => board.firmware.clock.skip(WRITE_CYCLE) });
}

test('a write wraps inside its page, and a read at the end of the chip', async () => {
  const { transfer, rest } = await boardWith('24c02');
  transfer(CHIP, [6, 1, 2, 3]);
  rest();
  expect(transfer(CHIP, [0xff], 10)).toEqual([0xff, 3, 0xff, 0xff, 0xff, 0xff, 0xff, 1, 2, 0xff]);
});

test('it answers nothing during the write cycle, which polling outlasts', async () => {
  const { transfer, probe, firmware } = await boardWith('24c02');
  transfer(CHIP, [0, 1]);
  const start = firmware.clock.micros();
  expect(Array.from({ length: 100 }).findIndex(() => probe(CHIP))).toBeGreaterThan(0);
  expect(firmware.clock.micros() - start).toBeGreaterThanOrEqual(WRITE_CYCLE);
  expect(transfer(CHIP, [0], 1)).toEqual([1]);
});

test('a repeated start in place of the stop writes nothing', async () => {
  const { transfer } = await boardWith('24c02');
  transfer(CHIP, [0, 0x55], 1);
  expect(transfer(CHIP, [0], 1)).toEqual([0xff]);
});

test('a 24c08 takes the high bits of an offset from its bus address, and a 24c32 from a second byte', async () => {
  const small = await boardWith('24c08');
  expect([0x53, 0x54].map(small.probe)).toEqual([true, false]);
  await small.run('mw.b 1000 5a; eeprom write 1000 321 1');
  expect(small.transfer(0x53, [0x21], 1)).toEqual([0x5a]);
  const large = await boardWith('24c32');
  await large.run('mw.b 1000 5a; eeprom write 1000 321 1');
  expect(large.transfer(CHIP, [0x03, 0x21], 1)).toEqual([0x5a]);
});

test.each(['24c02', '24c16', '24c64'])(
  "the driver's writes to a %s read back, across pages and blocks",
  async (part) => {
    const eeprom = (await boardWith(part)).firmware.devices.list(EEPROM)[0].use();
    const model = Buffer.alloc(eeprom.size, 0xff);
    fc.assert(
      fc.property(fc.nat(eeprom.size), fc.uint8Array({ maxLength: 300, size: 'max' }), (offset, bytes) => {
        const data = bytes.subarray(0, eeprom.size - offset);
        eeprom.write(offset, data);
        model.set(data, offset);
        expect(eeprom.read(0, eeprom.size).equals(model)).toBe(true);
      }),
    );
  },
);

test('the contents are in the backing file when the command ends', async () => {
  const folder = scratchFolder();
  const board = await boardWith('24c02', { chip: 'sandbox,filename = "eeprom.bin";', folder });
  const { output } = await board.run('mw.b 1000 41 3; eeprom write 0 50 1000 7 3');
  expect(output).toBe('\nEEPROM @0x50 write: addr 0x00001000  off 0x0007  count 3 ... done\n');
  expect(readFileSync(join(folder, 'eeprom.bin'))).toEqual(Buffer.alloc(256, 0xff).fill(0x41, 7, 10));
});

test.each([
  ['eeprom read 1000 f0 11', 'Offset 100 is past the end of eeprom@50 (256 bytes)'],
  ['eeprom write 1000 0 1', 'eeprom@50 is read-only'],
  ['eeprom read 0 51 1000 0 1', 'No EEPROM at 0 51; see eeprom list'],
])('%s fails', async (command, message) => {
  const board = await boardWith('24c02', { client: 'read-only;' });
  expect(await board.run(command)).toEqual({ status: 1, output: expect.stringContaining(message) });
});

test('a page size that does not fit is found at the start', async () => {
  await expect(boardWith('24c02', { client: 'pagesize = <7>;' })).rejects.toThrow('do not divide into pages of 7');
});
