import { expect } from 'vitest';
import { createBoard } from '../../../src/index.ts';
import { scratchFolder, shBytes, testWith } from '../../support/tools.ts';

const test = testWith('mkfs.vfat', 'mcopy', 'mke2fs');

/** mmc 0 is FAT and mmc 1 is ext4. Both have `contents` in cmdline.txt. */
function boardWithFile(contents) {
  const folder = scratchFolder();
  const image = (format) =>
    shBytes(folder, `mkdir -p root; cat >root/cmdline.txt; rm -f disk; { ${format}; } >&2; cat disk`, contents);
  const fat = image('mkfs.vfat -C disk 300; mcopy -i disk root/cmdline.txt ::');
  return createBoard({ mmc: [fat, image('mke2fs -q -t ext4 -d root disk 300K')] });
}

for (const [what, contents] of [
  ['a line feed', 'root=/dev/sda ro\nsecond line\n'],
  ['a carriage return', 'root=/dev/sda ro\r\n'],
  ['the end of the file, whatever follows it in RAM', 'root=/dev/sda ro'],
]) {
  test(`the value ends at ${what}`, async () => {
    const board = await boardWithFile(contents);
    expect((await board.run('mw.b 1000 41 100; fileenv mmc 0 1000 cmdline.txt line')).status).toBe(0);
    expect(board.env.get('line')).toBe('root=/dev/sda ro');
  });
}

test('a file that cannot be loaded from FAT leaves the variable alone', async () => {
  const board = await boardWithFile('new');
  board.env.set('line', 'old');
  for (const [script, cause] of [
    ['fileenv mmc 0 1000 nosuch line', "Failed to load 'nosuch'"],
    ['fileenv mmc 1 1000 cmdline.txt line', "Can't set block device"],
    ['fileenv mmc 0 1000 cmdline.txt', 'Usage:'],
  ]) {
    expect(await board.run(script)).toMatchObject({ status: 1, output: expect.stringContaining(cause) });
    expect(board.env.get('line')).toBe('old');
  }
});

test('it fails if the variable is read-only', async () => {
  const board = await boardWithFile('new');
  await board.run('setenv line old; setenv .flags line:sr');
  expect((await board.run('fileenv mmc 0 1000 cmdline.txt line')).status).toBe(1);
  expect(board.env.get('line')).toBe('old');
});
