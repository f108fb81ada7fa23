import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readNvmemCell } from '../../../src/env/nvmem.ts';
import { startBoard } from '../../support/board.ts';
import { scratchFolder, sh, testWith } from '../../support/tools.ts';

const withTools = testWith('fw_printenv', 'mkenvimage', 'sgdisk', 'mkfs.vfat', 'mcopy', 'mke2fs');

const tree = (nodes) => Buffer.from(`/dts-v1/; / { #address-cells = <1>; #size-cells = <1>; ${nodes} };`);
const flash = (partitions) =>
  tree(`spi { compatible = "sandbox,spi"; flash@0 { reg = <0>;
    partitions { #address-cells = <1>; #size-cells = <1>; ${partitions} }; }; };`);
const envNode = (location, ...copies) => `env { compatible = "sandboard,env"; location = "${location}";
  ${copies.map((copy, index) => `copy${index} { ${copy} };`).join('')} };`;

const SPI = { spiFlash: [{ chip: 'M25P16', image: 'img' }] };
const MMC = { mmc: ['img'] };
const GPT = 'sgdisk -n 1:2048:+1M -c 1:other -n 2:4096:+1M -c 2:env img';

/** `at` is where the copies are in `img`, for the host's tools. */
const RAW = [
  { name: 'SPIFlash, by default', options: SPI, at: [0, 0x10000] },
  {
    name: 'SPIFlash, one partition',
    options: { ...SPI, tree: flash('p { compatible = "u-boot,env"; reg = <0x30000 0x2000>; };') },
    at: [0x30000],
  },
  {
    name: 'SPIFlash, by /dev/mtdN',
    options: { ...SPI, tree: flash('a { reg = <0 0x40000>; }; b { reg = <0x40000 0x20000>; };') },
    config: '/dev/mtd1 0 0x2000 0x10000\n/dev/mtd1 0x10000 0x2000 0x10000',
    at: [0x40000, 0x50000],
  },
  { name: 'SPIFlash, by its file', options: SPI, config: 'img 0x20000 0x2000', at: [0x20000] },
  {
    name: 'MMC, by one offset',
    options: { ...MMC, tree: tree('config { u-boot,mmc-env-offset = <0x8000>; };') },
    at: [0x8000],
  },
  {
    name: 'MMC, by two offsets',
    options: {
      ...MMC,
      tree: tree('config { u-boot,mmc-env-offset = <0x8000>; u-boot,mmc-env-offset-redundant = <(-0x2000)>; };'),
    },
    at: [0x8000, 0x3fe000],
  },
  {
    name: 'MMC, at the end of a partition',
    options: { ...MMC, tree: tree('config { u-boot,mmc-env-partition = "env"; };') },
    prepare: GPT,
    at: [0x2fe000, 0x2fc000],
  },
  { name: 'MMC, by /dev/mmcblkNpM', options: MMC, prepare: GPT, config: '/dev/mmcblk0p2 512 0x2000', at: [0x200200] },
  {
    name: 'MMC, from the end of a boot partition',
    options: { mmc: [{ boot1: 'img' }] },
    config: '/dev/mmcblk0boot1 -0x4000 0x2000\n/dev/mmcblk0boot1 -0x2000 0x2000',
    at: [0x3fc000, 0x3fe000],
  },
  { name: 'SATA', options: { sata: ['img'] }, config: '/dev/sda 0x4000 0x2000', at: [0x4000] },
  {
    name: 'EEPROM',
    options: {
      hostfs: true,
      tree: tree(`i2c { compatible = "sandbox,i2c";
        rom { compatible = "atmel,24c256"; reg = <0x50>; sandbox,emul = <&chip>; };
        emul { compatible = "sandbox,i2c-emul-parent"; reg = <0x7f>;
          chip: chip { compatible = "sandbox,i2c-eeprom"; sandbox,filename = "img"; sandbox,size = <0x8000>; }; }; };
        ${envNode('EEPROM', 'device = "/i2c/rom"; offset = <0x10>;', 'device = "/i2c/rom"; offset = <0x4000>;')}`),
    },
    at: [0x10, 0x4000],
  },
  {
    name: 'NVRAM',
    options: {
      hostfs: true,
      tree: tree(`nvram { compatible = "sandboard,nvram"; size = <0x2000>; sandbox,filename = "img"; };
        ${envNode('NVRAM', 'device = "/nvram";')}`),
    },
    at: [0],
  },
  { name: 'hostfs', options: {}, config: 'img 0 0x2000', at: [0] },
];

describe.each(RAW)('$name', ({ name, options, prepare = ':', config, at }) => {
  withTools('goes both ways with mkenvimage, fw_printenv and fw_setenv', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'host.config'), at.map((offset) => `img ${offset} 0x2000\n`).join(''));
    sh(
      folder,
      `truncate -s 4M img; ${prepare}; echo made=host | mkenvimage ${at.length > 1 ? '-r' : ''} -s 0x2000 -o env -
      dd if=env of=img seek=${at[0]} oflag=seek_bytes conv=notrunc`,
    );
    const board = await startBoard({ ...options, envConfig: config && Buffer.from(config) }, folder);
    expect(board.banner).toContain(`Loading Environment from ${name.split(',')[0]}... OK`);
    for (const turn of [1, 2, 3]) {
      expect((await board.run(`setenv board ${turn}; saveenv`)).status).toBe(0);
      expect(sh(folder, 'fw_printenv -c host.config made board')).toBe(`made=host\nboard=${turn}\n`);
      if (turn === 1) continue;
      sh(folder, `fw_setenv -c host.config linux ${turn}`);
      await board.powerCycle();
      expect(await board.output('echo $board $linux')).toBe(`${turn} ${turn}\n`);
    }
  });
});

describe.each([
  {
    location: 'FAT',
    make: 'mkfs.vfat img',
    get: 'mcopy -o -i img ::uboot.env env',
    put: 'mcopy -o -i img env ::uboot.env',
    check: 'fsck.vfat -n img',
  },
  {
    location: 'EXT4',
    make: 'mke2fs -t ext4 img',
    get: 'debugfs -R "dump uboot.env env" img',
    put: 'printf "rm uboot.env\\nwrite env uboot.env" | debugfs -w img',
    check: 'e2fsck -fn img',
  },
])('$location', ({ location, make, get, put, check }) => {
  withTools('goes both ways with fw_printenv and fw_setenv', async () => {
    const folder = scratchFolder();
    sh(folder, `truncate -s 8M img; ${make}; echo env 0 0x2000 >host.config`);
    const board = await startBoard(
      { ...MMC, tree: tree(envNode(location, 'device = "mmc 0"; file = "uboot.env";')) },
      folder,
    );
    expect(board.banner).toContain('using default environment');
    expect(await board.output('setenv board 1; saveenv')).toBe(`Saving Environment to ${location}... OK\n`);
    expect(sh(folder, `${check} >&2; ${get}; fw_printenv -c host.config board`)).toBe('board=1\n');
    sh(folder, `fw_setenv -c host.config linux 2; ${put}`);
    await board.powerCycle();
    expect(await board.output('echo $board $linux')).toBe('1 2\n');
  });
});

withTools('a path in fw_env.config finds the partition that has the file', async () => {
  const folder = scratchFolder();
  sh(
    folder,
    `truncate -s 4M img; ${GPT}; echo made=host | mkenvimage -s 0x4000 -o uboot.env -; truncate -s 1M fat; mkfs.vfat fat
    dd if=fat of=img bs=1M seek=1 conv=notrunc; mcopy -i fat uboot.env ::; dd if=fat of=img bs=1M seek=2 conv=notrunc`,
  );
  const board = await startBoard({ ...MMC, envConfig: Buffer.from('/boot/uboot.env 0 0x4000') }, folder);
  expect(board.firmware.env.get('made')).toBe('host');
});

withTools('a big-endian CRC is read, and kept by a save', async () => {
  const folder = scratchFolder();
  sh(folder, 'echo a=1 | mkenvimage -b -s 0x2000 -o img -');
  const board = await startBoard({ envConfig: Buffer.from('img 0 0x2000') }, folder);
  await board.run('setenv fdtcontroladdr; setenv b $a; saveenv');
  expect(sh(folder, 'printf "a=1\\nb=1\\n" | mkenvimage -b -p 0 -s 0x2000 - | cmp - img && echo same')).toBe('same\n');
});

withTools("Broadcom's header is read, and the variables are NVMEM cells", async () => {
  const folder = scratchFolder();
  sh(folder, '(printf "vnEu\\370\\37\\0\\0"; echo ethaddr=02:00:00:00:00:ff | mkenvimage -s 0x1ff8 -) >img');
  const partition = `p { compatible = "brcm,env"; reg = <0 0x2000>; mac: ethaddr { #nvmem-cell-cells = <1>; };
    user { nvmem-cells = <&mac 2>; nvmem-cell-names = "mac-address"; }; };`;
  const { firmware } = await startBoard({ ...SPI, tree: flash(partition) }, folder);
  const user = firmware.tree.descendants().find(({ name }) => name === 'user');
  expect(firmware.env.get('ethaddr')).toBe('02:00:00:00:00:ff');
  expect(readNvmemCell(firmware, user, 'mac-address')).toBe('02:00:00:00:01:01');
});

test.each([
  ['', 'has no line with a device'],
  ['/dev/mtd0 zero 0x2000', 'envConfig:1: expected a device, an offset and a size'],
  ['# two\n/dev/mtd0 0 0x2000\n/dev/mtd0 0x10000 0x4000', 'envConfig:3: both copies must have the same size'],
  ['/dev/mtd0 0 0x2000\n/dev/mtd0 0x1000 0x2000', 'overlap'],
  ['/dev/mtd0 0 2000\n/dev/mtd0 65536 2000\n/dev/mtd0 0 2000', 'envConfig:3: an environment has at most two copies'],
  ['/dev/mmcblk3 0 0x2000', 'the board has no /dev/mmcblk3'],
  ['/dev/mtd0 0 4', "the environment's size must be"],
])('the fw_env.config %j is refused', async (config, message) => {
  await expect(startBoard({ envConfig: Buffer.from(config) })).rejects.toThrow(message);
});

test('env select moves between locations, and each keeps its own', async () => {
  const board = await startBoard();
  const locations = ['SPIFlash', 'EEPROM', 'NVRAM'];
  for (const name of locations) await board.run(`env select ${name}; setenv here ${name}; saveenv`);
  for (const name of locations)
    expect(await board.output(`env select ${name}; env load; echo $here`)).toMatch(`OK\n${name}\n`);
  expect(await board.run('env select nowhere; saveenv')).toMatchObject({ status: 1 });
});
