import { expect, test } from 'vitest';
import { BLOCK_TRANSFER } from '../../../../drivers/block/block-device.ts';
import { MiB } from '../../../../lib/numbers.ts';
import { sweepPowerCuts } from '../../../../src/index.ts';
import { startBoard } from '../../../support/board.ts';
import { sandbox } from '../../../support/command.ts';
import { scratchFolder, sh, testWith } from '../../../support/tools.ts';
import { boardWithDisk } from './images.ts';

const emmc = () => startBoard({ mmc: [{ user: Buffer.alloc(MiB), boot0: Buffer.alloc(MiB, 'B') }] });
const firstByte = async (board, place) => (await board.output(`read mmc ${place} 0 0 1; md.b 0 1`)).slice(10, 12);

testWith('sgdisk', 'mke2fs')('a load from the end of a 64 GiB image reads the file and little else', async () => {
  const { board, host } = await boardWithDisk(
    '64G',
    `mkdir tree; seq 500000 >tree/file; sgdisk -n 1:63G:+16M disk.img
    mke2fs -q -t ext4 -b 4096 -d tree -E offset=$((63 << 30)) disk.img 16M`,
  );
  const counts = [];
  board.firmware.events.on(BLOCK_TRANSFER, ({ count }) => counts.push(count));
  expect((await board.run('load mmc 0:1 1000 file && save hostfs - 1000 copy $filesize')).status).toBe(0);
  const blocks = Math.floor(Number(host('cmp copy tree/file; stat -c %s copy')) / 512);
  expect(counts.length).toBeLessThan(30);
  expect(counts.reduce((total, count) => total + count) - blocks).toBeLessThan(200);
});

test('the hardware partitions of an eMMC are separate, and of one size', async () => {
  const board = await emmc();
  expect(await board.output('mmc dev 0 2')).toBe('switch to partitions #2, OK\nmmc0(part 2) is current device\n');
  expect((await board.run('mw.b 0 77 200; mmc write 0 0 1')).status).toBe(0);
  expect(await board.output('mmc read 0 800 1')).toContain('exceeds max(0x800)');
  expect(await firstByte(board, '0')).toBe('00');
  expect(await firstByte(board, '0.1')).toBe('42');
  expect(await firstByte(board, '0.2')).toBe('77');
  expect(await board.run('mmc dev 0 3')).toEqual({ status: 1, output: 'switch to partitions #3, ERROR\n' });
});

test('partconf outlives power, but the selected partition does not', async () => {
  const board = await emmc();
  expect(await board.output('mmc partconf 0 1 boot1 1; mmc partconf 0')).toContain('PARTITION_ACCESS: 0x1 (boot0)');
  await board.powerCycle();
  expect(await board.output('mmc partconf 0 slot; echo $slot')).toBe(
    'EXT_CSD[179], PARTITION_CONFIG:\nBOOT_ACK: 0x1\nBOOT_PARTITION_ENABLE: 0x2 (boot1)\nPARTITION_ACCESS: 0x0 (user)\n2\n',
  );
  expect((await board.run('mmc partconf 0 1 4 0')).status).toBe(1);
});

test('mmc wp holds the boot partitions until the power goes', async () => {
  const board = await emmc();
  const write = async (area) => (await board.run(`mmc dev 0 ${area}; mmc write 0 0 1`)).status;
  await board.run('mmc wp');
  expect([await write(0), await write(1)]).toEqual([0, 1]);
  expect(await firstByte(board, '0.1')).toBe('42');
  await board.powerCycle();
  expect(await write(1)).toBe(0);
});

test('rst-function is programmed once', async () => {
  const board = await emmc();
  const statuses = [];
  for (const value of [0, 1, 1, 2, 0]) statuses.push((await board.run(`mmc rst-function 0 ${value}`)).status);
  expect(statuses).toEqual([0, 0, 0, 1, 1]);
});

test('an SD card has none of the eMMC registers', async () => {
  const board = await startBoard({ mmc: [Buffer.alloc(MiB)] });
  for (const command of ['partconf 0', 'bootbus 0 2 0 0', 'rst-function 0 1']) {
    expect(await board.run(`mmc ${command}`)).toEqual({
      status: 1,
      output: expect.stringContaining('only exists on eMMC'),
    });
  }
});

test('an image without write permission is read, and refuses writes by name', async () => {
  const { board } = await boardWithDisk('1M', 'chmod a-w disk.img');
  expect((await board.run('mmc read 0 0 1')).status).toBe(0);
  expect(await board.run('write mmc 0 0 0 1')).toEqual({ status: 1, output: 'disk.img is read-only\n' });
});

test('flags give images to devices, and the state file keeps what has no image', () => {
  const folder = scratchFolder();
  sh(folder, 'for name in card user boot host sata; do printf $name >$name; truncate -s 1M $name; done');
  const flags = '-q --mmc 0:card --emmc 2:user --emmc 2.1:boot --host 3:host --sata 0:sata -s state.dtb'.split(' ');
  const change = 'mw.b 0 21 4; write mmc 2.2 0 0 1; mmc partconf 2 0 2 0';
  expect(sandbox(folder, [...flags, '-w', '-c', change]).status).toBe(0);
  const places = ['mmc 0', 'mmc 2', 'mmc 2.1', 'mmc 2.2', 'host 3', 'sata 0'];
  const show = `${places.map((place) => `read ${place} 0 0 1; md.b 0 4`).join(';')}; mmc partconf 2`;
  const { stdout } = sandbox(folder, [...flags, '-r', '-c', show]);
  expect(stdout.match(/(?<=^00000000: .* )\S+$/gm)).toEqual(['card', 'user', 'boot', '!!!!', 'host', 'sata']);
  expect(stdout).toContain('BOOT_PARTITION_ENABLE: 0x2');
});

test.each([
  ['--mmc', 'card.img', '--mmc takes N:FILE'],
  ['--mmc', '0:absent.img', 'cannot open absent.img'],
  ['--host', '0:empty.img', 'empty.img is empty'],
  ['--sata', '99:empty.img', 'from 0 to 25'],
])('%s %s is refused with its cause', (flag, value, cause) => {
  const folder = scratchFolder();
  sh(folder, ': >empty.img');
  const { status, stderr } = sandbox(folder, [flag, value, '-c', 'true']);
  expect(status).not.toBe(0);
  expect(stderr).toContain(cause);
});

test('lsblk lists the devices of each interface', async () => {
  const image = Buffer.alloc(MiB);
  const board = await startBoard({ mmc: { 0: image, 2: image }, host: [image] });
  expect((await board.output('lsblk')).split('\n').slice(2)).toEqual([
    'mmc_blk             : mmc 0, mmc 2',
    'sandbox_host_blk    : host 0',
    'sata_blk            : <none>',
    '',
  ]);
});

test('an erase that ends past the card erases nothing', async () => {
  const board = await emmc();
  expect((await board.run('mmc dev 0 1; mmc erase 0 801')).status).toBe(1);
  expect(await firstByte(board, '0.1')).toBe('42');
});

test('a marker can land before its data only when writes are reordered', async () => {
  const run = 'mw.b 0 1 200; mmc write 0 10 1; mmc write 0 20 1; mmc write 0 30 1';
  const check = 'mmc read 1000 10 1; mmc read 2000 20 1; itest.b *1000 -ge *2000';
  const failures = async (reorder) =>
    (await sweepPowerCuts({ mmc: [Buffer.alloc(MiB)] }, { run, check, reorder })).failures;
  expect(await failures(false)).toEqual([]);
  expect(await failures(true)).not.toEqual([]);
});
