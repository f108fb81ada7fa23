import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { sandbox } from '../../support/command.ts';
import { sh, testWith } from '../../support/tools.ts';
import { BARE_TREE, boardIn, fitSource, folderWith, linuxImage, makeFit, sha256 } from './images.ts';

const test = testWith('mkimage', 'dtc', 'fdtget');
const LEGACY = 'mkimage -A arm -O linux -a 400000 -e 400000';
const LOAD_FIT = 'load hostfs - 2000000 image.fit';
const hashOf = (folder, file) => sha256(readFileSync(`${folder}/${file}`));
const fdtget = (folder, tree, query) => sh(folder, `cat >given.dtb; fdtget ${query}`, tree);

const PACKERS = { gzip: 'gzip', bzip2: 'bzip2', lzma: 'xz --format=lzma', lzo: 'lzop', lz4: 'lz4', zstd: 'zstd' };

for (const [compression, packer] of Object.entries(PACKERS)) {
  testWith(
    'mkimage',
    'dtc',
    packer.split(' ')[0],
  )(`a ${compression} kernel boots from a uImage and from a FIT`, async () => {
    const folder = folderWith(`${packer} -c kernel >packed; ${LEGACY} -T kernel -C ${compression} -d packed uImage
      ${makeFit(fitSource({ compression, kernel: 'packed' }))}`);
    for (const file of ['uImage', 'image.fit']) {
      const { handoff } = await (await boardIn(folder)).run(`load hostfs - 2000000 ${file}; bootm 2000000`);
      expect(handoff.kernel).toMatchObject({
        address: 0x400000,
        sha256: hashOf(folder, 'kernel'),
        source: `hostfs ${file}`,
      });
    }
  });
}

test('a multi-file image gives its initrd and its tree', async () => {
  const folder = folderWith(`${LEGACY} -T multi -C none -d kernel:initrd:linux.dtb uImage`);
  const { handoff } = await (await boardIn(folder)).run('load hostfs - 2000000 uImage; bootm 2000000');
  expect(handoff).toMatchObject({ initrd: { sha256: hashOf(folder, 'initrd'), image: '1' }, fdt: { image: '2' } });
});

for (const flags of ['', '-E', '-E -p 0x2000']) {
  test(`a FIT made with '${flags}' applies its overlay, places its loadable and fills the tree in`, async () => {
    const folder = folderWith(makeFit(fitSource(), flags));
    const board = await boardIn(folder);
    const { handoff, kernelTree } = await board.run(`${LOAD_FIT}; setenv bootargs ro quiet; bootm 2000000#main#extra`);
    const { address, size } = handoff.initrd;
    expect(handoff).toMatchObject({
      bootargs: 'ro quiet',
      configuration: 'main#extra',
      fdt: { sha256: sha256(kernelTree) },
    });
    expect(
      fdtget(folder, kernelTree, 'given.dtb /serial status /chosen bootargs /memory reg /chosen linux,initrd-end'),
    ).toBe(`okay\nro quiet\n0 ${0x10000000}\n${address + size}\n`);
    expect([sha256(board.ram.read(address, size)), sha256(board.ram.read(0x800000, size))]).toEqual(
      Array(2).fill(hashOf(folder, 'initrd')),
    );
  });
}

test('initrd_high, fdt_high and bootm_size decide where things go', async () => {
  const board = await boardIn(folderWith(makeFit(fitSource())));
  const placed = async (setting) => {
    const { handoff } = await (await board.fork()).run(`${LOAD_FIT}; ${setting}; bootm 2000000`);
    return [handoff.initrd.address, handoff.fdt.address].map((address) => address >> 20);
  };
  expect(await placed('true')).toEqual([0xfe, 0xfe]);
  expect(await placed('setenv bootm_size 4000000')).toEqual([0x3f, 0x3f]);
  expect(await placed('setenv initrd_high 1000000; setenv fdt_high ffffffff')).toEqual([0xf, 6]);
  expect(await placed('setenv initrd_high ffffffff')).toEqual([0x20, 0xfe]);
  expect(await placed('setenv pram 16384; saveenv')).toEqual([0xfe, 0xfe]);
  await board.run('setenv pram 16384; saveenv; reset');
  expect([await placed('true'), board.env.get('mem')]).toEqual([[0xee, 0xee], '245760k']);
});

test('a damaged image boots only with verify off', async () => {
  const board = await boardIn(folderWith(`${LEGACY} -T kernel -C none -d kernel uImage`));
  const damage = 'load hostfs - 2000000 uImage; mw.b 2000100 0';
  expect(await board.run(`${damage}; bootm 2000000`)).toMatchObject({
    status: 1,
    output: expect.stringContaining('Bad Data CRC'),
  });
  expect((await board.run('setenv verify n; bootm 2000000')).ending).toBe('handoff');
});

test('the steps of bootm come in order, and the tree can be edited between them', async () => {
  const folder = folderWith(makeFit(fitSource()));
  const board = await boardIn(folder);
  expect((await board.run(`${LOAD_FIT}; bootm start 2000000; bootm ramdisk; bootm loados`)).output).toContain(
    'out of order',
  );
  const { kernelTree } = await board.run(
    'bootm start 2000000; bootm loados; bootm fdt; fdt set / model edited; bootm prep; bootm go',
  );
  expect(fdtget(folder, kernelTree, 'given.dtb / model')).toBe('edited\n');
});

test('booti moves a kernel to where its header says, and unpacks one', async () => {
  const board = await boardIn(folderWith(''));
  const boot = async (image) => {
    const twin = await board.fork();
    twin.ram.write(0x1100000, image);
    return (await twin.run('load hostfs - 3000000 linux.dtb; booti 1100000 - 3000000')).handoff?.entry;
  };
  expect(await boot(linuxImage({ textOffset: 0x80000 }))).toBe(0x80000);
  expect(await boot(linuxImage({ flags: 8 }))).toBe(0x1200000);
  expect(await boot(linuxImage({ magic: 'RSC\x05', textOffset: 0x200000 }))).toBe(0x200000);
  expect(await boot(gzipSync(linuxImage({ flags: 8 })))).toBe(0x1200000);
  expect(await boot(linuxImage({ magic: 'none' }))).toBeUndefined();
});

test('the handoff tells of an image that another one was loaded over', async () => {
  const board = await boardIn(folderWith(''));
  const header = Buffer.alloc(48);
  header.writeUInt32LE(0x016f2818, 36);
  header.writeUInt32LE(0x1000, 44);
  board.ram.write(0x1000000, header);
  const { handoff } = await board.run(
    'load hostfs - 2000000 kernel; load hostfs - 2001000 linux.dtb; bootz 1000000 2000000:a000 2001000',
  );
  expect(handoff.warnings).toEqual([expect.stringMatching(/initrd was overwritten by .*linux\.dtb/)]);
});

test('the command ends with status 0, and writes the handoff and the tree', () => {
  const folder = folderWith(`${makeFit(fitSource())}; echo '${BARE_TREE}' >board.dts`);
  const flags = [
    '-q',
    '--spi_sf',
    '0:0:M25P16:spi.bin',
    '-d',
    'board.dts',
    '--handoff',
    'out.json',
    '--handoff-fdt',
    'out.dtb',
    '-c',
  ];
  expect(sandbox(folder, [...flags, 'false']).stderr).toContain(
    'out.json and out.dtb not written: no kernel was started',
  );
  const script = `${LOAD_FIT}; sf probe; sf update 2000000 100000 $filesize; sf read 3000000 100000 $filesize; bootm 3000000; echo never`;
  const { status, stdout } = sandbox(folder, [...flags, script]);
  const handoff = JSON.parse(readFileSync(`${folder}/out.json`, 'utf8'));
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/Starting kernel \.\.\.\n\nHandoff to linux.*bootargs {2}\(none\)\n$/s),
  ]);
  expect(handoff).toMatchObject({
    kernel: { source: expect.stringContaining('sf 0:0 offset 0x100000+'), image: 'kernel' },
    fdt: { sha256: hashOf(folder, 'out.dtb') },
  });
});
