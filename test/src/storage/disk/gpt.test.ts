import { expect } from 'vitest';
import { crc32 } from '../../../../lib/crc32.ts';
import { Random } from '../../../../lib/random.ts';
import { sweepPowerCuts } from '../../../../src/index.ts';
import { HEADER, headerCrc } from '../../../../src/storage/partitions/gpt/format.ts';
import { readGpt, readGptCopy } from '../../../../src/storage/partitions/gpt/read.ts';
import { listPartitions } from '../../../../src/storage/partitions/partitions.ts';
import { testWith } from '../../../support/tools.ts';
import { boardWithDisk, deviceOver, sfdiskTable } from './images.ts';

const test = testWith('sgdisk', 'sfdisk');
const TWO_PARTITIONS = 'sgdisk -a 1 -n 1:34:+10 -c 1:a -n 2:0:+20 -c 2:b disk.img';
const LINUX = '0fc63daf-8483-4772-8e79-3d69d8477de4';

const summary = ({ name, start, size, blockCount, uuid, type }) =>
  [name, start, size ?? blockCount, uuid.toLowerCase(), type.toLowerCase()].join();

/** Changes the primary header, and then puts its checksums right. */
function forge(image, change) {
  const bytes = Buffer.from(image);
  const header = bytes.subarray(512, 1024);
  change(header, bytes);
  HEADER.partitionEntryArrayCrc32.write(header, crc32(bytes.subarray(1024, 1024 + 128 * 128)));
  HEADER.headerCrc32.write(header, headerCrc(header));
  return bytes;
}

test('reads what sgdisk wrote: gaps in the numbers, a longer array, a moved array', async () => {
  const parts = '-n 1:2048:+8 -c 1:first -n 7:0:+9 -t 7:ef00 -c 7:"two words" -n 200:0:0 -c 200:last -A 200:set:2';
  const { read, host } = await boardWithDisk('4M', `sgdisk -S 256 -j 100 -a 1 ${parts} disk.img`);
  const partitions = listPartitions(deviceOver(read()));
  expect(partitions.map(summary)).toEqual(sfdiskTable(host).partitions.map(summary));
  expect(partitions.map(({ number, bootable }) => `${number} ${bootable}`)).toEqual(['1 false', '7 true', '200 true']);
});

test('random layouts pass sgdisk, and sfdisk finds each partition where it was asked for', async () => {
  const { board, host } = await boardWithDisk('64M');
  const random = new Random(Number(process.env.SEED ?? 1));
  for (const count of [1, 2, 5, 17, 128]) {
    let free = 34;
    const wanted = Array.from({ length: count }, (_, index) => {
      const [start, size] = [free + random.below(2) * random.below(300), 1 + random.below(300)];
      const field = start === free ? '' : `,start=${start * 512}`;
      free = start + size;
      return { name: `p${index}`, start, size, text: `name=p${index},size=${size * 512},type=linux${field}` };
    });
    board.firmware.env.set('layout', wanted.map(({ text }) => text).join(';'));
    expect((await board.run('gpt write mmc 0 $layout && gpt verify mmc 0 $layout')).status).toBe(0);
    expect(host('sgdisk -v disk.img')).toContain('No problems found');
    expect(sfdiskTable(host).partitions).toMatchObject(
      wanted.map(({ name, start, size }) => ({ name, start, size, type: LINUX.toUpperCase() })),
    );
  }
});

test('a disk of 4 KiB blocks gets a table that fdisk reads', async () => {
  const { board, host } = await boardWithDisk('8M');
  await board.run("host bind big disk.img 4096; gpt write host 0 'name=a,start=1M,size=2M'");
  expect(host('fdisk -b 4096 -l -o Start,Sectors,Name disk.img 2>&1')).toMatch(/\n +256 +512 a\n$/);
});

test('a partition beyond 2 TiB keeps its 64-bit place', async () => {
  const { board, host } = await boardWithDisk('3T');
  await board.run("gpt write mmc 0 'name=low,start=1M,size=2500G;name=high,size=-'");
  expect(sfdiskTable(host).partitions[1].start).toBe(0x138800800);
  expect(await board.output('part start mmc 0 high')).toBe('138800800\n');
});

test('a header with right checksums and impossible fields gives way to the backup', async () => {
  const image = (await boardWithDisk('1M', TWO_PARTITIONS)).read();
  const faults = [
    [HEADER.numberOfPartitionEntries, 0xffffffff, 'array of impossible size'],
    [HEADER.sizeOfPartitionEntry, 0, 'array of impossible size'],
    [HEADER.sizeOfPartitionEntry, 0x80000000, 'array of impossible size'],
    [HEADER.headerSize, 0x7fffffff, 'header of impossible size'],
    [HEADER.partitionEntryLba, 0xffffffff * 2 ** 32, 'past the end'],
    [HEADER.myLba, 5, 'another block'],
    [HEADER.lastUsableLba, 1 << 20, 'larger disk'],
  ];
  for (const [field, value, cause] of faults) {
    const device = deviceOver(forge(image, (header) => field.write(header, value)));
    expect(() => readGptCopy(device, 'primary')).toThrow(cause);
    expect(readGpt(device)).toMatchObject({ copy: 'backup', entries: [{ name: 'a' }, { name: 'b' }] });
  }
});

test('entries with wild places give errors, and nothing is written outside the disk', async () => {
  const { board, read, write } = await boardWithDisk('1M', TWO_PARTITIONS);
  const image = read();
  for (const [first, last] of [
    [2n ** 64n - 1n, 2n ** 64n - 1n],
    [40n, 2n ** 64n - 1n],
    [4000n, 5000n],
    [50n, 10n],
  ]) {
    const forged = forge(image, (_, bytes) => {
      bytes.writeBigUInt64LE(first, 1024 + 32);
      bytes.writeBigUInt64LE(last, 1024 + 40);
    });
    write(forged);
    expect(await board.output('part list mmc 0; gpt read mmc 0')).toContain('success!');
    for (const command of ['ls mmc 0:1', 'write mmc 0:1 0 1000 1', 'gpt rename mmc 0 2 c']) {
      if (last < first && command.startsWith('gpt')) continue;
      expect((await board.run(command)).status, `${command} at ${first}`).toBe(1);
    }
    await board.run('mmc erase a');
    expect(read().equals(forged)).toBe(true);
  }
});

test('a power cut during an edit leaves the old table or the new one', async () => {
  const image = (await boardWithDisk('1M', TWO_PARTITIONS)).read();
  const check = 'gpt enumerate mmc 0 && test "$gpt_partition_list" = "a b" -o "$gpt_partition_list" = "b a"';
  const { cuts, failures } = await sweepPowerCuts(
    { mmc: [image] },
    { run: 'gpt swap mmc 0 a b', check, reorder: true },
  );
  expect(cuts).toBeGreaterThan(5);
  expect(failures).toEqual([]);
});
