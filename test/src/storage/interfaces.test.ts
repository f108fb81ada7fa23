// Walks the table of block interfaces, so a new row is tested with no change here.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect } from 'vitest';
import { createBoard } from '../../../src/index.ts';
import { BLOCK_INTERFACES } from '../../../src/storage/block/interfaces.ts';
import { sandbox } from '../../support/command.ts';
import { scratchFolder, sh, testWith } from '../../support/tools.ts';

const test = testWith('sfdisk', 'mkfs.vfat', 'mcopy', 'mkimage', 'fw_printenv');

/** A folder with disk.img, whose one partition holds a boot script. */
function folderWithDisk() {
  const folder = scratchFolder();
  sh(
    folder,
    `truncate -s 4M disk.img; echo 'start=2048, type=c, bootable' | sfdisk -q disk.img
    mkfs.vfat --offset 2048 disk.img 3072
    echo 'echo booting from $devtype $devnum' >boot.cmd; mkimage -T script -C none -d boot.cmd boot.scr
    mcopy -i disk.img@@1M boot.scr ::`,
  );
  return folder;
}

describe.each(BLOCK_INTERFACES)('$name', (row) => {
  const { name, linuxName } = row;

  test('has a flag, and is in the lists of disks', () => {
    const script = `lsblk; fatinfo ${name} 0:1; part start ${name} 0 ${row.dosPartitionStem}a1`;
    const { status, stdout } = sandbox(folderWithDisk(), ['-q', `--${name}`, '0:disk.img', '-c', script]);
    expect(status).toBe(0);
    expect(stdout).toMatch(new RegExp(`^${row.blockDriver} *: ${name} 0`, 'm'));
    expect(stdout).toContain(`Device 0: ${row.identity}\n`);
    expect(stdout).toMatch(/\n800\n$/);
  });

  test('has an option, and is a boot device under each of its names', async () => {
    const board = await createBoard({ [name]: [join(folderWithDisk(), 'disk.img')] });
    for (const label of [name, row.bootAlias ?? name]) {
      const { output } = await board.run(`bootflow scan -b ${label}0`);
      expect(output).toContain(`booting from ${name} 0\n`);
    }
  });

  test('holds the environment where a fw_env.config says', () => {
    const folder = folderWithDisk();
    const device = linuxName ? `/dev/${linuxName(0, 0)}` : 'disk.img';
    writeFileSync(join(folder, 'board.config'), `${device} 0x8000 0x2000\n`);
    writeFileSync(join(folder, 'host.config'), 'disk.img 0x8000 0x2000\n');
    const flags = ['-q', `--${name}`, '0:disk.img', '--env-config', 'board.config'];
    const { stdout } = sandbox(folder, [...flags, '-c', 'setenv colour green; saveenv']);
    expect(stdout).toContain(`Saving Environment to ${row.envLocation}...`);
    expect(sh(folder, 'fw_printenv -c host.config colour')).toBe('colour=green\n');
  });
});
