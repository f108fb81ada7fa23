import { expect, test } from 'vitest';
import { createBoard } from '../../../src/index.ts';

const SECTOR = { offset: 0x100000, length: 0x10000 };
const TEST = 'sf test 100000 10000';
const FILLER = 0x5a;

async function probedBoard() {
  const board = await createBoard({ spiFlash: [{ chip: 'M25P16', image: Buffer.alloc(0x200000, FILLER) }] });
  await board.run('sf probe');
  return board;
}

const failure = (stage) => ({
  status: 1,
  output: expect.stringMatching(new RegExp(`\\n${stage} failed \\(err = -\\d+\\)\\nTest failed\\n$`)),
});

test('it erases the range once, leaves its pattern there, and touches nothing else', async () => {
  const board = await probedBoard();
  const stages = ['0 erase', '1 check', '2 write', '3 read'].map((stage) => `${stage}: {time}\n`).join('');
  const { status, output } = await board.run(TEST);
  expect(status).toBe(0);
  expect(output.replace(/\d+ ticks, \d+ KiB\/s \d+\.\d{3} Mbps/g, '{time}')).toBe(
    `SPI flash test:\n${stages}Test passed\n${stages}`,
  );
  const flash = board.flash();
  const valuesIn = (offset, length) => new Set(flash.read(offset, length));
  expect(valuesIn(SECTOR.offset, SECTOR.length).size).toBe(256);
  expect([...valuesIn(0, 0x100000), ...valuesIn(0x110000, 0xf0000)]).toEqual([FILLER, FILLER]);
  expect(flash.eraseCounts().flatMap((count, sector) => (count ? [[sector, count]] : []))).toEqual([[16, 1]]);
});

test('it needs a probed chip, two numbers and whole sectors', async () => {
  const board = await probedBoard();
  expect(await board.run('sf test 100001 10000')).toMatchObject({
    status: 1,
    output: 'SPI flash test:\nErase failed (err = -22)\nTest failed\n',
  });
  expect(await board.run('sf test 100000 much')).toMatchObject({
    status: 1,
    output: expect.stringContaining('Usage:'),
  });
  await board.powerCycle();
  expect(await board.run(TEST)).toMatchObject({ status: 1, output: "No SPI flash selected. Please run `sf probe'\n" });
});

test('it finds a sector that is worn out', async () => {
  const board = await probedBoard();
  board.flash().wearOut(SECTOR);
  expect(await board.run(TEST)).toMatchObject(failure('Check'));
});

test('it finds a write that fails', async () => {
  const board = await probedBoard();
  board.flash().failWrites({ ...SECTOR, after: 1 });
  expect(await board.run(TEST)).toMatchObject(failure('Write'));
});

test('it finds a bit that does not hold what was written', async () => {
  const board = await probedBoard();
  const stop = board.on('write', ({ operation, offset }) => {
    if (operation !== 'program' || offset === SECTOR.offset) return;
    stop();
    board.flash().flipBit(SECTOR.offset, 0);
  });
  expect(await board.run(TEST)).toMatchObject(failure('Read'));
});
