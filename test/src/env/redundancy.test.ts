import { expect, test } from 'vitest';
import { SPI_FLASH } from '../../../drivers/spi-nor/flash.ts';
import { encodeImage } from '../../../src/env/image.ts';
import { STORE_WRITE } from '../../../state/storage.ts';
import { readStore } from '../../../state/store.ts';
import { startBoard } from '../../support/board.ts';

const OFFSETS = [0, 0x10000];
const BAD = undefined;

/** A board whose two copies have these flags, or a bad CRC. */
function boardWith(flags, scheme = 'bool') {
  const image = Buffer.alloc(0x20000, 0x5a);
  for (const [index, flag] of flags.entries()) {
    const layout = { size: 0x2000, header: 'flagged' };
    image.set(encodeImage([['copy', `${index}`]], layout, { flag: flag ?? 1, byteOrder: 'little' }), OFFSETS[index]);
    if (flag === BAD) image[OFFSETS[index] + 0x1fff] ^= 1;
  }
  const partition = (offset) =>
    `p@${offset} { compatible = "u-boot,env-redundant-${scheme}"; reg = <${offset} 0x10000>; env-size = <0x2000>; };`;
  const tree = `/dts-v1/; / { spi { compatible = "sandbox,spi"; flash@0 { reg = <0>;
    partitions { #address-cells = <1>; #size-cells = <1>; ${OFFSETS.map(partition).join('')} }; }; }; };`;
  return startBoard({ tree: Buffer.from(tree), spiFlash: [{ chip: 'M25P16', image }] });
}

const flashOf = (board) => board.firmware.devices.list(SPI_FLASH)[0].use();
const flagsOf = (board) => OFFSETS.map((offset) => readStore(flashOf(board), offset + 4, 1)[0]);

test.each([
  [1, 0, '0'],
  [0, 1, '1'],
  [1, 1, '0'],
  [0, 0, '0'],
  [7, 8, '1'],
  [8, 7, '0'],
  [255, 0, '1'],
  [0, 255, '0'],
  [254, 255, '1'],
  [0, BAD, '0'],
  [BAD, 0, '1'],
  [BAD, BAD, undefined],
])('with flags %s and %s it loads copy %s, and a save spares that one', async (first, second, copy) => {
  for (const scheme of ['bool', 'count']) {
    const board = await boardWith([first, second], scheme);
    expect(board.firmware.env.get('copy')).toBe(copy);
    expect(board.banner.includes('*** Warning - bad CRC, using default environment')).toBe(copy === undefined);
    expect(await board.output('setenv copy new; saveenv')).toContain(`Valid environment: ${copy === '0' ? 2 : 1}`);
    await board.powerCycle();
    expect(board.firmware.env.get('copy')).toBe('new');
  }
});

test('the counter wraps from 255 to 0', async () => {
  const board = await boardWith([254, 253], 'count');
  const seen = [];
  for (let save = 0; save < 3; save++) {
    await board.run(`setenv copy ${save}; saveenv`);
    await board.powerCycle();
    seen.push([...flagsOf(board), board.firmware.env.get('copy')]);
  }
  expect(seen).toEqual([
    [254, 255, '0'],
    [0, 255, '1'],
    [0, 1, '2'],
  ]);
});

test('a save keeps the rest of the sector, and marks the old copy obsolete last', async () => {
  const board = await boardWith([1, 0]);
  const writes = [];
  board.firmware.events.on(STORE_WRITE, ({ offset, length }) => writes.push([offset, length]));
  await board.run('saveenv');
  expect(writes.at(-1)).toEqual([4, 1]);
  expect(flagsOf(board)).toEqual([0, 1]);
  expect(readStore(flashOf(board), 0x12000, 0xe000).equals(Buffer.alloc(0xe000, 0x5a))).toBe(true);
});

test('an environment that does not fit fails before anything is erased', async () => {
  const board = await boardWith([1, 0]);
  const writes = [];
  board.firmware.events.on(STORE_WRITE, (write) => writes.push(write));
  board.firmware.env.set('large', 'x'.repeat(0x2000));
  expect(await board.run('saveenv')).toEqual({ status: 1, output: expect.stringContaining('buffer too small') });
  expect(writes).toEqual([]);
});
