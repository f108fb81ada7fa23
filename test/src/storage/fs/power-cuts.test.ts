import { describe, expect } from 'vitest';
import { sweepPowerCuts } from '../../../../src/index.ts';
import { scratchFolder, shBytes, testWith } from '../../../support/tools.ts';

const test = testWith('mkfs.vfat', 'mcopy', 'mke2fs');

const FILES = "mkdir tree; head -c 5000 /dev/zero | tr '\\0' o >tree/kernel";
const FAT = 'mkfs.vfat -C -s 1 disk.img 300 >&2; mcopy -i disk.img tree/kernel ::';
const EXT4 = 'mke2fs -q -t ext4 -b 1024 -O ^has_journal -d tree disk.img 300K >&2';
const PATTERNS = 'mw.b 10000 6f 1388; mw.b 20000 6e 2000';

const holds = (address, size) => `test $filesize = ${size} && cmp.b 1000 ${address} ${size}`;
const isNew = holds(20000, 2000);
const isOldOrNew = `if ${holds(10000, 1388)}; then true; else ${isNew}; fi`;

/** Each check comes after another write, which would take any blocks that the cut left marked as free. */
async function sweep(format, run, check) {
  const image = shBytes(scratchFolder(), `${FILES}; ${format}; cat disk.img`);
  const result = await sweepPowerCuts(
    { mmc: [image] },
    { run: `${PATTERNS}; ${run}`, check: `${PATTERNS}; save mmc 0 0 filler 8000; ${check}`, reorder: true },
  );
  expect(result.cuts).toBeGreaterThan(4);
  return result.failures;
}

describe.each([
  ['FAT', FAT],
  ['ext4', EXT4],
])('on %s, with writes reordered', (_, format) => {
  test('a new file is missing or whole', async () => {
    const check = `if size mmc 0 new; then load mmc 0 1000 new && ${isNew}; else true; fi`;
    expect(await sweep(format, 'save mmc 0 20000 new 2000', check)).toEqual([]);
  });

  test('a file that is renamed into place is old or new', async () => {
    const run = 'save mmc 0 20000 new 2000; mv mmc 0 new kernel';
    expect(await sweep(format, run, `load mmc 0 1000 kernel && ${isOldOrNew}`)).toEqual([]);
  });
});

test('replacing a file in place can spoil it on FAT, but not on ext4', async () => {
  const replace = (format) => sweep(format, 'save mmc 0 20000 kernel 2000', `load mmc 0 1000 kernel && ${isOldOrNew}`);
  expect(await replace(FAT)).not.toEqual([]);
  expect(await replace(EXT4)).toEqual([]);
});
