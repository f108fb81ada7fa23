import { expect } from 'vitest';
import { Random } from '../../../../lib/random.ts';
import { encodeSlots } from '../../../../src/storage/partitions/dos/format.ts';
import { listPartitions } from '../../../../src/storage/partitions/partitions.ts';
import { testWith } from '../../../support/tools.ts';
import { boardWithDisk, deviceOver, sfdiskTable } from './images.ts';

const test = testWith('sfdisk');

const fromSfdisk = (host) =>
  sfdiskTable(host).partitions.map(({ node, start, size, type, bootable = false }) => ({
    number: Number(node.slice('disk.img'.length)),
    start,
    blockCount: size,
    type: type.padStart(2, '0'),
    bootFlag: bootable,
  }));

/** An extended partition from block 1, with a record in each block that links to the block that `next` gives. */
function chain(records, next) {
  const bytes = Buffer.alloc((records + 2) * 512);
  encodeSlots(bytes, [{ flag: 0, id: 5, start: 1, blockCount: records + 1 }]);
  for (let block = 1; block <= records; block++) {
    const link = { flag: 0, id: 5, start: next(block) - 1, blockCount: 1 };
    encodeSlots(bytes.subarray(block * 512), [{ flag: 0, id: 0x83, start: 1, blockCount: 1 }, link]);
  }
  return listPartitions(deviceOver(bytes)).map(({ number }) => number);
}

test('reads what sfdisk wrote: an unused slot, and many logical partitions', async () => {
  const { read, host } = await boardWithDisk('40M');
  const logicals = Array.from({ length: 12 }, (_, index) => `p${index + 5}: size=${100 + index}, type=83\n`).join('');
  host('sfdisk -q disk.img', `label: dos\np1: size=2048, type=c, bootable\np3: type=f\n${logicals}`);
  expect(fromSfdisk(host)).toHaveLength(14);
  expect(listPartitions(deviceOver(read()))).toMatchObject(fromSfdisk(host));
});

test('random layouts pass sfdisk, and read back the same', async () => {
  const random = new Random(Number(process.env.SEED ?? 1));
  for (const count of [1, 4, 5, 9]) {
    const { board, host, read } = await boardWithDisk('24M');
    const sizes = Array.from({ length: count }, () => 1 + random.below(2000));
    const fields = sizes.map((size, index) =>
      index === 3 && count > 4 ? 'size=-,id=5' : `size=${size * 512},id=0x83`,
    );
    const layout = `uuid_disk=0xcafe1234;bootable,${fields.join(';')}`;
    expect((await board.run(`mbr write mmc 0 '${layout}' && mbr verify mmc 0 '${layout}'`)).status).toBe(0);
    expect(host('sfdisk --verify disk.img 2>&1')).toContain('No errors detected');
    expect(sfdiskTable(host).id).toBe('0xcafe1234');
    const found = fromSfdisk(host);
    expect(found.map(({ blockCount, type }, index) => (type === '05' ? sizes[index] : blockCount))).toEqual(sizes);
    expect(listPartitions(deviceOver(read()))).toMatchObject(found);
  }
});

test('a chain of logical partitions ends at a loop, at the end of the disk, and at 256 records', () => {
  expect(chain(1, () => 1)).toEqual([1, 5]);
  expect(chain(3, (block) => (block === 3 ? 2 : block + 1))).toEqual([1, 5, 6, 7]);
  expect(chain(2, (block) => (block === 2 ? 0xffffffff : 2))).toEqual([1, 5, 6]);
  expect(chain(2000, (block) => block + 1)).toHaveLength(1 + 256);
});

test('a layout that cannot be written changes nothing', async () => {
  const { board, read } = await boardWithDisk('8M', "echo ',,83' | sfdisk -q disk.img");
  const before = read();
  const primaries = 'size=1M,id=1;size=1M,id=1;size=1M,id=1;size=-,id=5';
  for (const layout of [
    'size=3000G,id=1',
    `${primaries};size=1G,id=1;size=1M,id=1`,
    `${primaries};start=1M,size=1M,id=1`,
  ]) {
    expect((await board.run(`mbr write mmc 0 '${layout}'`)).status, layout).toBe(1);
    expect(read().equals(before)).toBe(true);
  }
});
