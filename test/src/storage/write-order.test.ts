// Between two flushes a disk may keep any of the writes, so what must come first needs a flush after it.
import { describe, expect } from 'vitest';
import { createBoard } from '../../../src/index.ts';
import { scratchFolder, shBytes, testWith } from '../../support/tools.ts';

const boardWithDisk = (script) => createBoard({ mmc: [shBytes(scratchFolder(), `{ ${script}; } >&2; cat disk.img`)] });

/** What `script` writes, as `first | second third |`: `nameOf` names each write by its block, and a bar is a flush. */
async function orderOf(board, script, nameOf) {
  const order = [];
  const stop = board.on('block', ({ operation, block }) => {
    if (operation === 'read') return;
    const word = operation === 'flush' ? '|' : nameOf(block);
    if (word !== (order.at(-1) ?? '|')) order.push(word);
  });
  expect(await board.run(script)).toMatchObject({ status: 0 });
  stop();
  return order.join(' ');
}

describe('FAT', () => {
  const test = testWith('mkfs.vfat', 'mcopy');
  const FORMAT =
    'mkfs.vfat -C -a -F 12 -s 1 -R 1 -r 16 disk.img 128; seq 500 >old; cp old other; mcopy -i disk.img old other ::';
  const BLOCKS = ['boot', 'table1', 'table2', 'entry'];

  for (const [what, script, order] of [
    ['a new file', 'fatwrite mmc 0 1000 new 1000', 'data | table1 table2 | entry |'],
    ['a new directory', 'fatmkdir mmc 0 new', 'data | table1 table2 | entry |'],
    ['a file that grows', 'fatwrite mmc 0 1000 old 1000', 'data | table1 table2 | entry |'],
    ['a removal', 'fatrm mmc 0 old', 'table1 table2 | entry |'],
    ['a rename', 'mv mmc 0 old new', 'entry | entry |'],
    ['a rename over a file', 'mv mmc 0 old other', 'entry | table1 table2 | entry |'],
  ]) {
    test(`${what} is written as docs/fat.md says`, async () => {
      const board = await boardWithDisk(FORMAT);
      expect(await orderOf(board, script, (block) => BLOCKS[block] ?? 'data')).toBe(order);
    });
  }
});

describe('partition tables', () => {
  const test = testWith('sgdisk');
  const GPT = 'truncate -s 4M disk.img; sgdisk -n 1::+1M -c 1:a -n 2::+1M -c 2:b disk.img';
  const copyAt = (block) => (block < 4096 ? 'primary' : 'backup');

  for (const script of ['gpt write mmc 0 name=a,size=1MiB', 'gpt rename mmc 0 1 c', 'gpt swap mmc 0 a b']) {
    test(`${script} finishes one copy before it touches the other`, async () => {
      expect(await orderOf(await boardWithDisk(GPT), script, copyAt)).toBe('primary | backup |');
    });
  }

  test('mbr write leaves the block that leads to the logical partitions for last', async () => {
    const layout = 'size=1M,id=83;size=1M,id=83;size=1M,id=83;size=-,id=5;size=1M,id=83;size=1M,id=83';
    const board = await boardWithDisk('truncate -s 12M disk.img');
    const recordAt = (block) => (block === 0 ? 'first' : 'logical');
    expect(await orderOf(board, `mbr write mmc 0 '${layout}'`, recordAt)).toBe('logical | first |');
  });
});

testWith('truncate')('one saveenv is on the disk before the next begins', async () => {
  const board = await boardWithDisk('truncate -s 2M disk.img');
  await board.run('env select MMC');
  expect(await orderOf(board, 'saveenv; saveenv', () => 'copy')).toBe('copy | copy |');
});
