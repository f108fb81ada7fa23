import fc from 'fast-check';
import { expect, test } from 'vitest';
import { writeBlob } from '../../../dts/blob.ts';
import { mutationsOf } from '../../dts/arbitraries.ts';
import { compile } from '../../dts/dtc.ts';
import { startBoard } from '../../support/board.ts';

const BLOB = writeBlob(
  compile(
    '/dts-v1/; /memreserve/ 1 2; / { aliases { s = &s; }; chosen { }; s: soc { a = <1 2>; n@1 { b = "x"; }; }; };',
    {
      symbols: true,
    },
  ),
);
const OVERLAY = writeBlob(compile('/dts-v1/; /plugin/; &s { l: n { p = <&l>; }; };', { symbols: true }));

async function boardWithTree() {
  const board = await startBoard();
  board.firmware.ram.write(0x1000, BLOB);
  await board.run('fdt addr 1000');
  return board;
}

// U-Boot's sandbox crashes on each of these.
test.each([
  ['fdt set / a <1 2', "The cells have no closing '>'\n"],
  ['fdt set / a [01 02', "The bytes have no closing ']'\n"],
  ['fdt rm', 'Usage:'],
  ['fdt rsvmem', 'Usage:'],
  ['fdt rsvmem add 1', 'Usage:'],
  ['fdt addr 20000000', 'outside RAM'],
  ['fdt resize 20000000', 'outside RAM'],
  ['fdt move 1000 fffff00', 'outside RAM'],
])('%s fails and changes nothing', async (line, message) => {
  const board = await boardWithTree();
  expect(await board.run(line)).toEqual({ status: 1, output: expect.stringContaining(message) });
  expect(board.firmware.ram.read(0x1000, BLOB.length)).toEqual(BLOB);
});

test('a fork edits its own copy of the working tree', async () => {
  const board = await boardWithTree();
  const twin = board.fork();
  expect(await twin.output('fdt set s a <3 4>; fdt print s a')).toBe('a = <0x00000003 0x00000004>\n');
  expect(await board.output('fdt print s a')).toBe('a = <0x00000001 0x00000002>\n');
});

test('every subcommand survives a damaged blob, and the shell goes on', async () => {
  const board = await boardWithTree();
  const lines = [
    ...['print', 'list s', 'header', 'get size v /', 'get value v s a 1', 'get name v / 2', 'rsvmem print'],
    ...['set s a x', 'set /chosen new <1>', 'mknode s m', 'rm s/n', 'rm s a', 'rsvmem add 1 1', 'rsvmem delete 0'],
    ...['chosen 10 10', 'memory 0 10', 'apply 100000', 'resize', 'addr 1000 800', 'move 1000 1008 900'],
  ];
  const damaged = mutationsOf(BLOB, fc.oneof(fc.nat(9), fc.nat(255)), { keepLength: true });
  const survives = async (blob, chosen) => {
    board.firmware.ram.write(0x1000, BLOB);
    await board.run('fdt addr 1000');
    board.firmware.ram.write(0x1000, blob);
    board.firmware.ram.write(0x100000, OVERLAY);
    for (const line of ['resize', ...chosen]) expect((await board.run(`fdt ${line}`)).status).toBeGreaterThanOrEqual(0);
  };
  await fc.assert(fc.asyncProperty(damaged, fc.shuffledSubarray(lines), survives), {
    numRuns: Number(process.env.RUNS ?? 300),
  });
});
