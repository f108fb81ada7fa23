import { expect } from 'vitest';
import { createBoard } from '../../../../src/index.ts';
import { scratchFolder, shBytes, testWith } from '../../../support/tools.ts';

const test = testWith('sgdisk');

const BLOCK = 512;
const NAME_OF_FIRST_ENTRY = 56;

/** sgdisk's table with one partition, `a`, after `damage` has changed the image. */
function boardAfter(damage) {
  const image = shBytes(scratchFolder(), 'truncate -s 4M disk; sgdisk -n 1::+1M -c 1:a disk >&2; cat disk');
  damage(image);
  return createBoard({ mmc: [image] });
}

test('a primary array with a wrong CRC gives way to the backup', async () => {
  const board = await boardAfter((image) => image.write('b', 2 * BLOCK + NAME_OF_FIRST_ENTRY));
  expect((await board.run('part number mmc 0 a')).status).toBe(0);
  expect((await board.run('part number mmc 0 b')).status).toBe(1);
  expect((await board.run('gpt verify mmc 0')).status).toBe(1);
});

test('a header that belongs in another block is no table', async () => {
  const board = await boardAfter((image) => {
    const backupHeader = image.subarray(-BLOCK);
    backupHeader.copy(image, BLOCK);
    backupHeader.fill(0);
  });
  expect((await board.run('part number mmc 0 a')).status).toBe(1);
});
