import { expect } from 'vitest';
import { startBoard } from '../../../../support/board.ts';
import { scratchFolder, sh, testWith } from '../../../../support/tools.ts';

const test = testWith('mkfs.vfat', 'fsck.vfat', 'mcopy', 'mshowfat');

const CLUSTER_SIZE = 512;
const FIRST_CLUSTER = 2;

// Some complaints leave fsck's status at 0, so its report must be the two lines of a clean run too.
const FSCK = 'fsck.vfat -n disk.img >report && test $(wc -l <report) = 2 || { cat report; exit 1; }';

// An entry takes a byte and a half, so these two begin in the last byte of a sector of the table.
for (const cluster of [341, 682]) {
  test(`the FAT12 entry of cluster ${cluster}, which lies in two sectors, is written whole`, async () => {
    const folder = scratchFolder();
    sh(
      folder,
      `mkfs.vfat -C -F 12 -s 1 disk.img 500
      head -c ${(cluster - FIRST_CLUSTER) * CLUSTER_SIZE} /dev/zero >before; mcopy -i disk.img before ::`,
    );
    const board = await startBoard({ mmc: ['disk.img'] }, folder);

    expect(await board.run('mw.b 1000 78 5; fatwrite mmc 0 1000 file 5')).toMatchObject({ status: 0 });
    expect(sh(folder, `${FSCK}; mshowfat -i disk.img ::file; mcopy -i disk.img ::file -`)).toBe(
      `::/file <${cluster}>\nxxxxx`,
    );

    expect(await board.run('fatrm mmc 0 file')).toMatchObject({ status: 0 });
    expect(sh(folder, `${FSCK}; cat report`)).toContain(`1 files, ${cluster - FIRST_CLUSTER}/`);
  });
}
