import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Bch } from '../../../drivers/nand/ecc/bch.ts';
import { HAMMING } from '../../../drivers/nand/ecc/hamming.ts';
import { NAND_PARTS } from '../../../drivers/nand/parts.ts';
import { createBoard } from '../../../src/index.ts';
import { sandbox } from '../../support/command.ts';
import { scratchFolder } from '../../support/tools.ts';

const CHIP = 'MT29F1G08';
const boardWith = (option = {}) => createBoard({ nand: [{ chip: CHIP, ...option }] });

function cycle(nand, opcode, address, confirm?, data?) {
  nand.command(opcode);
  nand.address(Uint8Array.from(address));
  if (data) nand.send(Uint8Array.from(data));
  if (confirm !== undefined) nand.command(confirm);
}

test('the pins: ID, busy status, programming that only clears bits, and erase', async () => {
  const board = await boardWith();
  const nand = board.nand();
  const status = () => {
    nand.command(0x70);
    return [...nand.receive(2)];
  };
  const readPage = () => {
    cycle(nand, 0, [1, 0, 65, 0], 0x30);
    status();
    nand.command(0);
    return [...nand.receive(2)];
  };
  cycle(nand, 0x90, [0]);
  expect([...nand.receive(2)]).toEqual([0x2c, 0xf1]);
  cycle(nand, 0x90, [0x20]);
  expect(Buffer.from(nand.receive(4)).toString()).toBe('ONFI');
  for (const byte of [0xf0, 0x3c]) {
    cycle(nand, 0x80, [1, 0, 65, 0], 0x10, [byte]);
    expect(status()).toEqual([0x80, 0xe0]);
  }
  expect([readPage(), nand.read(65 * nand.stride + 1, 1)[0]]).toEqual([[0x30, 0xff], 0x30]);
  cycle(nand, 0x60, [64, 0], 0xd0);
  expect([status(), readPage(), nand.eraseCounts().slice(0, 3)]).toEqual([
    [0x80, 0xe0],
    [0xff, 0xff],
    [0, 1, 0],
  ]);
});

test.each(NAND_PARTS.map(({ name }) => name))('the driver finds a %s, and reads back its last page', async (chip) => {
  const { size, pageSize } = NAND_PARTS.find(({ name }) => name === chip);
  const board = await boardWith({ chip });
  const [offset, length] = [size - pageSize, pageSize].map((value) => value.toString(16));
  const script = `random 1000 ${length} 1; nand write 1000 ${offset} ${length} && nand read 9000 ${offset} ${length} && cmp.b 1000 9000 ${length}`;
  expect((await board.run(script)).status).toBe(0);
});

test.each([
  ['Hamming', HAMMING],
  ['BCH-4', new Bch(512, 4)],
  ['BCH-16', new Bch(1024, 16)],
])('%s corrects any flips up to its strength', (_, code) => {
  const flips = fc.uniqueArray(fc.nat(code.stepSize * 8 - 1), { minLength: 1, maxLength: code.strength });
  fc.assert(
    fc.property(fc.uint8Array({ minLength: code.stepSize, maxLength: code.stepSize }), flips, (data, bits) => {
      const [check, damaged] = [Uint8Array.from(code.encode(data)), data.slice()];
      for (const bit of bits) damaged[bit >> 3] ^= 1 << (bit & 7);
      expect(
        code.correct(
          damaged,
          code.encode(damaged).map((byte, at) => byte ^ check[at]),
        ),
      ).toBe(bits.length);
      expect(damaged).toEqual(data);
    }),
    { numRuns: 30 },
  );
});

test.each([
  ['in memory', undefined],
  ['in an image without spare areas', new Uint8Array()],
])('injected flips are corrected until there are too many, %s', async (_, image) => {
  const board = await boardWith({ image });
  await board.run('random 1000 800 1; nand write 1000 0 800');
  for (const offset of [0, 9, 100, 511]) board.nand().flipBit(offset, 3);
  expect((await board.run('nand read 9000 0 800 && cmp.b 1000 9000 800')).status).toBe(0);
  board.nand().flipBit(200, 0);
  expect(await board.run('nand read 9000 0 800')).toMatchObject({ status: 1, output: expect.stringContaining('-74') });
});

test('factory-bad blocks are skipped, and a worn block fails', async () => {
  const board = await boardWith({ badBlocks: [1], endurance: 1 });
  const { output } = await board.run(
    'random 100000 40000 1; nand write 100000 0 40000; nand read 200000 0 40000; cmp.b 100000 200000 40000',
  );
  expect(output).toMatch(/Skip.* bad block 0x0+20000.*262144 byte\(s\) were the same/s);
  expect(board.nand().read(2 * board.nand().eraseSize, 16)).toEqual(board.ram.read(0x120000, 16));
  expect((await board.run('nand erase 0 20000')).output).not.toContain('failure');
  expect((await board.run('nand erase 0 20000')).output).toContain('failure');
  await board.run('nand markbad 0');
  await board.powerCycle();
  expect((await board.run('nand bad')).output).toMatch(/0x0+\n +0x0+20000\n$/);
});

test('--nand keeps the data in its image, and bad-block marks in the state file', () => {
  const folder = scratchFolder();
  const run = (script) =>
    sandbox(folder, ['-q', '--nand', `${CHIP}:nand.bin`, '-s', 'state.dtb', '-rwn', '-c', script]).stdout;
  run('mw.b 1000 5a 800; nand write 1000 800 800; nand markbad 40000');
  expect([...readFileSync(join(folder, 'nand.bin')).subarray(0x7ff, 0x801)]).toEqual([0xff, 0x5a]);
  expect(run('nand bad; nand read 2000 800 800; md.b 2000 1')).toMatch(/0x0+40000\n.*00002000: 5a/s);
  expect(sandbox(folder, ['--nand', 'K9XYZ'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("unknown NAND chip 'K9XYZ'"),
  });
});
