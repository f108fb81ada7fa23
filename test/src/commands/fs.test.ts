// What U-Boot's sandbox lacks, and so no recorded case holds.
import { expect } from 'vitest';
import { WARNING } from '../../../lib/events.ts';
import { testWith } from '../../support/tools.ts';
import { boardWithDisk } from '../storage/disk/images.ts';

const test = testWith('mkfs.vfat', 'mke2fs', 'e2fsck', 'debugfs');
const UUID = '11111111-2222-3333-4444-555555555555';

test('fsuuid gives what the formatter was told', async () => {
  const { board, host } = await boardWithDisk('1M', 'mkfs.vfat -i 1234abcd disk.img');
  expect(await board.output('fsuuid mmc 0')).toBe('1234-ABCD\n');
  host(`mke2fs -qF -U ${UUID} disk.img`);
  expect(await board.output('fsuuid mmc 0 id; echo $id')).toBe(`${UUID}\n`);
});

test('the changes to ext4 that U-Boot cannot make are made, each with a warning', async () => {
  const { board, host } = await boardWithDisk('4M', 'mke2fs -qF -t ext4 -O metadata_csum disk.img');
  const warnings = [];
  board.firmware.events.on(WARNING, ({ rule }) => warnings.push(rule));
  const changes = ['mkdir mmc 0 dir', 'save mmc 0 0 file 4', 'mv mmc 0 file dir', 'rm mmc 0 lost+found'];
  expect((await board.run(changes.join(' && '))).status).toBe(0);
  expect(warnings).toEqual(changes.map(() => 'ext4-beyond-u-boot'));
  expect(host('e2fsck -fn disk.img >&2; debugfs -R "ls -p dir" disk.img')).toContain('/file/4/');
  expect(await board.output('ls mmc 0')).not.toContain('lost+found');
});

test('a journal that needs replay refuses a write by name', async () => {
  const prepare = 'mke2fs -qF -t ext4 disk.img; debugfs -wR "feature needs_recovery" disk.img';
  const { board, read } = await boardWithDisk('4M', prepare);
  const before = read();
  expect(await board.run('save mmc 0 0 file 4')).toEqual({
    status: 1,
    output: expect.stringContaining('needs replay'),
  });
  expect(read().equals(before)).toBe(true);
});
